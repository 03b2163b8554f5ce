//! The TOML file that plugs a decoder in, as docs/decoders.md describes it.

use std::collections::BTreeMap;
use std::time::Duration;

use ccproof_model::{Channel, Settings, Standard};
use ccproof_reference::Kind;
use ccproof_reference::carriage::Format;
use ccproof_suite::{Colors, Facet, Facets, Observer};
use serde::Deserialize;

use crate::{AribInput, Profile};

const DEFAULT_TIMEOUT: f64 = 20.0;

#[derive(Deserialize)]
#[serde(untagged, expecting = "a format or a list of formats")]
enum Inputs {
    One(String),
    Several(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a list of channels, or a table of the decoder's names for them")]
enum Channels {
    List(Vec<String>),
    Named(BTreeMap<String, String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a list, or a table with a list for each standard")]
enum Observes {
    Always(Vec<String>),
    ByStandard(BTreeMap<String, Vec<String>>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: Option<u32>,
    name: String,
    command: Vec<String>,
    input: Inputs,
    output: String,
    channels: Channels,
    observes: Option<Observes>,
    cues: Option<bool>,
    colors: Option<Colors>,
    #[serde(default)]
    features: Vec<String>,
    #[serde(default)]
    settings: Vec<String>,
    #[serde(default)]
    receiver: Vec<String>,
    b37: Option<bool>,
    timeout: Option<f64>,
    #[serde(default)]
    build: Vec<String>,
    #[serde(default)]
    probe: Vec<String>,
    install: Option<String>,
}

#[derive(Clone, Debug)]
pub struct DecoderFile {
    pub profile: Profile,
    pub command: Vec<String>,
    /// `None` for `jsonl`.
    pub output: Option<Kind>,
    /// What `{channel}` stands for, where it is not the channel's own name.
    pub channel_names: BTreeMap<Channel, String>,
    /// For a short case.
    pub timeout: Duration,
    /// Runs once, before anything else.
    pub build: Vec<String>,
    /// Succeeds if the decoder is installed, and prints its version.
    pub probe: Vec<String>,
    /// How to get the decoder.
    pub install: Option<String>,
}

/// One channel, a range such as `S1-S6`, or `all`.
pub fn parse_channels(text: &str) -> Result<Vec<Channel>, String> {
    if text == "all" {
        return Ok(Channel::all().collect());
    }
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = first.parse()?..=last.parse()?;
    if range.is_empty()
        || std::mem::discriminant(range.start()) != std::mem::discriminant(range.end())
    {
        return Err(format!("{text:?} is not a range such as S1-S6"));
    }
    Ok(Channel::all().filter(|channel| range.contains(channel)).collect())
}

fn format(name: &str) -> Result<Format, String> {
    let format: Format = name.parse().map_err(|cause| format!("{cause}, pipe"))?;
    if format.can_write() { Ok(format) } else { Err(format!("ccproof does not write {format}")) }
}

impl DecoderFile {
    pub fn parse(text: &str) -> Result<Self, String> {
        let table: toml::Table = toml::from_str(text).map_err(|error| error.to_string())?;
        if let Some(version) = table.get("version").filter(|it| it.as_integer() != Some(1)) {
            return Err(match version.as_integer() {
                Some(version) => format!("version {version} needs a newer ccproof"),
                None => {
                    "`version` is that of this file's format, 1; `probe` gives the decoder's".into()
                }
            });
        }
        let written: Written = toml::from_str(text).map_err(|error| error.to_string())?;
        let under = |key: &'static str| move |cause: String| format!("`{key}`: {cause}");

        let (mut declared, mut channel_names) = (Vec::new(), BTreeMap::new());
        let entries: Vec<_> = match written.channels {
            Channels::List(list) => list.into_iter().map(|text| (text, None)).collect(),
            Channels::Named(table) => {
                table.into_iter().map(|(text, name)| (text, Some(name))).collect()
            }
        };
        for (text, name) in entries {
            for channel in parse_channels(&text).map_err(under("channels"))? {
                declared.push(channel);
                channel_names.extend(name.clone().map(|name| (channel, name)));
            }
        }
        let inputs = match written.input {
            Inputs::One(name) => vec![name],
            Inputs::Several(names) => names,
        };
        let lengths = [
            ("command", written.command.len()),
            ("input", inputs.len()),
            ("channels", declared.len()),
        ];
        if let Some((key, _)) = lengths.iter().find(|(_, length)| *length == 0) {
            return Err(format!("`{key}` is empty"));
        }
        let pipe = inputs.iter().any(|name| name == "pipe");
        let files = inputs.iter().filter(|name| *name != "pipe").map(|name| format(name));
        let formats = files.collect::<Result<_, _>>().map_err(under("input"))?;
        let output = match written.output.as_str() {
            "jsonl" => None,
            _ if pipe => return Err("`output`: a decoder on a pipe answers in jsonl".into()),
            name => Some(name.parse().map_err(|cause| format!("`output`: {cause}, jsonl"))?),
        };

        let subtitles = matches!(output, Some(Kind::Subtitles(_)));
        let converts = matches!(output, Some(Kind::Carrier(_)));
        let cues = written.cues.unwrap_or(subtitles);
        let named = |names: &[String]| {
            let given = names.iter().map(|name| name.parse());
            let facets = given.chain([Ok(Facet::Text), Ok(Facet::Timing)]);
            let facets: Facets = facets.collect::<Result<_, String>>()?;
            Ok(if cues { facets.without(Facet::Timing) } else { facets })
        };
        let mut facets_by_standard: Vec<(Standard, Facets)> = Vec::new();
        let facets = match &written.observes {
            None if converts => Ok(Facets::all()),
            None => named(&[]),
            Some(Observes::Always(names)) => named(names),
            Some(Observes::ByStandard(table)) => table
                .iter()
                .try_for_each(|(standard, names)| {
                    facets_by_standard.push((standard.parse()?, named(names)?));
                    Ok(())
                })
                .and_then(|()| named(&[])),
        }
        .map_err(under("observes"))?;
        let colors = written.colors.unwrap_or(if subtitles { Colors::Names } else { Colors::Any });

        let receiver = Settings::from_iter(written.receiver);
        ccproof_reference::vet_settings(&receiver).map_err(under("receiver"))?;
        if receiver.flag("lenient") {
            return Err("`receiver`: lenient is not an option that the standards give".into());
        }
        let named = written.settings.iter().filter(|name| *name != "all").collect();
        ccproof_reference::vet_settings(&named).map_err(under("settings"))?;
        let timeout = Duration::try_from_secs_f64(written.timeout.unwrap_or(DEFAULT_TIMEOUT))
            .map_err(|_| "`timeout` is a number of seconds")?;

        let packets = written.b37.unwrap_or(declared.contains(&Channel::Packets));
        let profile = Profile {
            name: written.name,
            version: None,
            channels: declared,
            observer: Observer { facets, colors },
            features: written.features,
            settings: written.settings,
            receiver,
            units: pipe.then_some(if packets { AribInput::Packets } else { AribInput::Pes }),
            formats,
            converts,
            facets_by_standard,
            finds: false,
        };
        let Written { command, build, probe, install, .. } = written;
        Ok(Self { profile, command, output, channel_names, timeout, build, probe, install })
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    const FILE: &str = "name = 'acme'\ncommand = ['acme']\ninput = 'cdp'\noutput = 'srt'\nchannels = ['CC1', 's1-s3']\n";

    #[test]
    fn five_keys_are_enough() {
        let profile = DecoderFile::parse(FILE).unwrap().profile;
        assert_eq!(
            profile.channels.iter().map(Channel::to_string).collect::<Vec<_>>(),
            ["CC1", "S1", "S2", "S3"]
        );
        assert_eq!(profile.observer.facets.iter().collect::<Vec<_>>(), [Facet::Text]);
    }

    #[test]
    fn each_standard_can_have_its_own_facets() {
        let file = format!("{FILE}observes = {{ 608 = ['italic'] }}");
        let profile = DecoderFile::parse(&file).unwrap().profile;
        let sees = |standard| profile.observer_of(standard).facets.has(Facet::Italic);
        assert!(sees(Standard::Cea608) && !sees(Standard::Cea708));
    }

    #[rstest]
    #[case("name", "observes = ['colour']\nname", "`observes`: ")]
    #[case("name", "nmae", "unknown field `nmae`")]
    #[case("'cdp'", "'pipe'", "a decoder on a pipe answers in jsonl")]
    #[case("'cdp'", "'pcap'", "`input`: ccproof does not write pcap")]
    #[case("s1-s3", "CC1-S3", "is not a range")]
    #[case("['acme']", "[]", "`command` is empty")]
    #[case("name", "version = 2\nlater = 1\nname", "version 2 needs a newer ccproof")]
    #[case("name", "receiver = ['lenient']\nname", "lenient is not an option")]
    fn a_mistake_is_named(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
        let error = DecoderFile::parse(&FILE.replace(from, to)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
