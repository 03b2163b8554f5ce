//! The rows of the table: ccproof and its peers do one job in turn.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ccproof_reference::carriage::Format;

use crate::inputs::Input;
use crate::measure::{Best, cost};
use crate::programme::Style;
use crate::workshop::Workshop;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Job {
    Scc,
    Mcc,
    #[value(name = "608")]
    Cea608,
    #[value(name = "708")]
    Cea708,
    Ts,
    B24,
    Run,
    #[value(name = "608-roll-up")]
    Cea608RollUp,
    #[value(name = "708-roll-up")]
    Cea708RollUp,
}

/// What is asked of ccproof's time, against the peer's.
#[derive(Clone, Copy)]
pub enum Target {
    None,
    TimesAsFast(f64),
    TimesAsLong(f64),
}

pub struct Row {
    pub job: Job,
    /// How much input there was.
    pub size: String,
    pub peer: &'static str,
    pub ours: Duration,
    pub theirs: Duration,
    pub target: Target,
    /// Where ccproof's time goes, if it misses the target.
    pub profile: Option<String>,
}

impl Row {
    pub fn is_met(&self) -> bool {
        match self.target {
            Target::None => true,
            Target::TimesAsFast(least) => self.theirs.div_duration_f64(self.ours) >= least,
            Target::TimesAsLong(most) => self.ours.div_duration_f64(self.theirs) <= most,
        }
    }
}

/// What shows that a command did the job.
enum Proof {
    /// It prints the captions.
    Captions,
    /// This command prints the captions, and then the same count of screens as the timed one.
    Twin(Command),
    None,
}

struct Entrant {
    name: &'static str,
    command: Command,
    proof: Proof,
    target: Target,
}

impl Job {
    pub fn title(self) -> &'static str {
        match self {
            Self::Scc => "24 h of SCC to SRT",
            Self::Mcc => "6 h of MCC to SRT",
            Self::Cea608 => "24 h of cc_data to 608 screens",
            Self::Cea708 => "24 h of cc_data to 708 screens",
            Self::Ts => "MPEG-2 TS to SRT",
            Self::B24 => "B24 data groups to screens",
            Self::Run => "A suite run with FFmpeg as the decoder",
            Self::Cea608RollUp => "24 h of roll-up cc_data to 608 screens",
            Self::Cea708RollUp => "24 h of roll-up cc_data to 708 screens",
        }
    }

    pub fn run(self, shop: &Workshop) -> Result<Vec<Row>> {
        let (format, style) = match self {
            Self::Run => return Ok(vec![crate::overhead::measure(shop)?]),
            Self::Scc => (Format::Scc, Style::PopOn),
            Self::Mcc => (Format::Mcc, Style::PopOn),
            Self::Ts => (Format::Ts, Style::PopOn),
            Self::Cea608 | Self::Cea708 => (Format::CcData, Style::PopOn),
            Self::Cea608RollUp | Self::Cea708RollUp => (Format::CcData, Style::RollUp),
            Self::B24 => (Format::Es, Style::Arib),
        };
        let input = Input::make(shop, format, style, 1)?;
        let mut entrants = self.entrants(shop, &input.name)?;
        let mut times = vec![Best::default(); entrants.len()];
        for _ in 0..shop.runs {
            for (entrant, best) in entrants.iter_mut().zip(&mut times) {
                best.improve(|| entrant.run(shop, &input).context(entrant.name))?;
            }
        }
        let rows = entrants.iter().zip(&times).skip(1).map(|(peer, theirs)| Row {
            job: self,
            size: format!("{} MB", (input.bytes + 500_000) / 1_000_000),
            peer: peer.name,
            ours: times[0].time,
            theirs: theirs.time,
            target: if style == Style::RollUp { Target::None } else { peer.target },
            profile: None,
        });
        let mut rows: Vec<_> = rows.collect();
        if let Some(missed) = rows.iter_mut().find(|row| !row.is_met()) {
            missed.profile = crate::profile::of(shop, &entrants[0].command);
        }
        Ok(rows)
    }

    /// ccproof comes first.
    fn entrants(self, shop: &Workshop, file: &str) -> Result<Vec<Entrant>> {
        let converter = |name, command, times| Entrant {
            name,
            command,
            proof: Proof::Captions,
            target: Target::TimesAsFast(times),
        };
        let convert = format!("convert {file} - --to srt");
        let convert = converter("ccproof", shop.command(&shop.ccproof, &convert), 1.0);
        let ffmpeg = |input: &str, times| {
            converter("FFmpeg", shop.ffmpeg(&format!("{input} -map 0:s -f srt -")), times)
        };
        let driver = |name, program: &OsStr, part: &str, times| Entrant {
            name,
            command: shop.command(program, &format!("{part} {file} count")),
            proof: Proof::Twin(shop.command(program, &format!("{part} {file} text"))),
            target: Target::TimesAsFast(times),
        };
        let own = |name, part, times| driver(name, shop.bench.as_os_str(), part, times);
        Ok(match self {
            Self::Scc => vec![convert, ffmpeg(&format!("-i {file}"), 20.0)],
            Self::Mcc => vec![convert, ffmpeg(&format!("-i {file}"), 10.0)],
            Self::Ts => vec![
                convert,
                ffmpeg(&format!("-f lavfi -i movie={file}[out0+subcc]"), 40.0),
                Entrant {
                    proof: Proof::None,
                    target: Target::TimesAsLong(3.0),
                    ..own("A plain read", "drive read", 1.0)
                },
            ],
            Self::Cea608 | Self::Cea608RollUp => vec![
                own("ccproof", "drive cea608", 1.0),
                driver("libzvbi", shop.compile("zvbi")?.as_os_str(), "", 2.0),
            ],
            Self::Cea708 | Self::Cea708RollUp => {
                vec![own("ccproof", "drive cea708", 1.0), own("cc-data", "drive cc-data", 5.0)]
            }
            Self::B24 => vec![
                own("ccproof", "drive arib", 1.0),
                driver("libaribb24", shop.compile("aribb24")?.as_os_str(), "", 3.0),
                driver("aribb24.js", OsStr::new("node"), shop.script()?, 3.0),
            ],
            Self::Run => Vec::new(),
        })
    }
}

impl Entrant {
    fn run(&mut self, shop: &Workshop, input: &Input) -> Result<Duration> {
        let out = shop.path("printed.txt");
        let last_line = || BufReader::new(std::fs::File::open(&out)?).lines().last().transpose();
        let time = cost(&mut self.command, &out)?.time;
        match &mut self.proof {
            Proof::Captions => input.programme.find_in(&out)?,
            Proof::Twin(twin) => {
                let count = last_line()?;
                cost(twin, &out)?;
                input.programme.find_in(&out)?;
                ensure!(last_line()? == count, "the timed run showed other screens");
                self.proof = Proof::None;
            }
            Proof::None => {}
        }
        Ok(time)
    }
}
