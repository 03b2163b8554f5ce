//! A command that is run once for each case: a file in, a file out.

use std::ffi::{OsStr, OsString};
use std::io::{ErrorKind, Read};
use std::path::Path;

use ccproof_model::{Settings, Transcript};
use ccproof_reference::{Kind, Source, present, watch};
use ccproof_suite::Case;

use super::{External, Traffic};
use crate::process::{MAX_OUTPUT, flood};
use crate::protocol::Answer;
use crate::shown::Shown;
use crate::{Delivery, Session, Trouble};

pub(super) struct OneShot<'a>(pub &'a External);

impl Session for OneShot<'_> {
    fn answer(&mut self, case: &Case, delivery: &Delivery<'_>) -> Result<Transcript, Trouble> {
        let Delivery::File(format, stream) = delivery else {
            return Err(Trouble::Unsupported("the decoder reads only files".into()));
        };
        let (external, file) = (self.0, &self.0.file);
        let folder = external.folder()?;
        let input = folder.path().join("input").with_extension(format.extension());
        let output = folder.path().join("output").with_extension(match file.output {
            None => "jsonl",
            Some(Kind::Subtitles(format)) => format.name(),
            Some(Kind::Carrier(format)) => format.extension(),
        });
        let channel = file.channel_names.get(&case.channel).cloned();
        let channel = channel.unwrap_or_else(|| case.channel.to_string());
        let values = [
            ("{input}", input.as_os_str()),
            ("{output}", output.as_os_str()),
            ("{channel}", OsStr::new(&channel)),
            ("{format}", OsStr::new(format.name())),
            ("{rate}", OsStr::new(case.rate.name())),
        ];
        let words = self.words(case, &values);

        let names = |name: &str| file.command.iter().any(|word| word.contains(name));
        let mut piped = Vec::new();
        if names("{input}") {
            std::fs::write(&input, stream)?
        } else {
            piped.clone_from(stream)
        }
        let process = external.start_decoder(&words, folder.path())?;
        (external.tap)(Traffic::Sent(stream));
        let printed = process.complete(piped, external.allowance(case))?;
        let answer = if names("{output}") { read_capped(&output)? } else { printed };
        (external.tap)(Traffic::Answered(&answer));
        read_answer(case, file.output, &answer)
    }
}

impl OneShot<'_> {
    /// An argument with `{setting}` comes once for each of the case's settings.
    fn words(&self, case: &Case, values: &[(&str, &OsStr)]) -> Vec<OsString> {
        let mut words = Vec::new();
        for word in self.0.file.command.chunks(1) {
            if !word[0].contains("{setting}") {
                words.extend(self.0.words(word, values));
                continue;
            }
            for (name, value) in &case.settings.0 {
                let setting = OsString::from(format!("{name}={value}"));
                words.extend(self.0.words(word, &[("{setting}", &setting)]));
            }
        }
        words
    }
}

/// A decoder that finds no captions may well write no file.
fn read_capped(path: &Path) -> Result<Vec<u8>, Trouble> {
    let mut bytes = Vec::new();
    match std::fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => {
            std::fs::File::open(path)?.take(MAX_OUTPUT + 1).read_to_end(&mut bytes)?;
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        _ => return Err(Trouble::Nonsense("its output is not a file that can be read".into())),
    }
    if bytes.len() as u64 > MAX_OUTPUT { Err(flood()) } else { Ok(bytes) }
}

fn read_answer(case: &Case, kind: Option<Kind>, bytes: &[u8]) -> Result<Transcript, Trouble> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Trouble::Nonsense(format!("its answer cannot be read: {cause}"))
    };
    let (plain, mut shown) = (Settings::default(), Shown::default());
    let read = match kind {
        _ if bytes.is_empty() => Ok(()),
        None => {
            let mut answer = Answer::new(case);
            let text = ccproof_model::text::decode(bytes).map_err(|error| unreadable(&error))?;
            text.lines().try_for_each(|line| answer.add(line))?;
            return Ok(answer.finish());
        }
        Some(Kind::Subtitles(format)) => {
            let mut keep = |cue| shown.add_cue(cue);
            // In an answer a soft hyphen is the character 0xAD of CEA-708's G1, and has a cell.
            let settings = Settings::from_iter(["soft-hyphens"]);
            present::read_subtitles(format, &mut &*bytes, &settings, &mut (), &mut keep)
                .and_then(|()| shown.show_cues())
        }
        Some(Kind::Carrier(format)) => {
            let mut source = Source::of_bytes(format, bytes)?;
            watch(&mut source, case.channel, &plain, &mut shown, &mut ()).map(drop)
        }
    };
    read.map(|()| shown.finish()).map_err(|error| unreadable(&error))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_soft_hyphen_in_subtitles_keeps_its_cell() {
        let case = "case 708.a\nchecks 708:7.4.4 shall\nsays A.\nchannel S1\n@30 expect \"A\"";
        let case = &ccproof_suite::parse_cases("a.case", case).unwrap()[0];
        let srt = "1\n00:00:00,500 --> 00:00:02,000\nA\u{AD}Z\n";
        let kind = Some(Kind::Subtitles(present::Subtitle::Srt));
        let Ok(answer) = read_answer(case, kind, srt.as_bytes()) else { panic!("it is refused") };
        assert_eq!(answer.screen_at(case.moment(0)).rows[0].text(), "A\u{AD}Z");
    }
}
