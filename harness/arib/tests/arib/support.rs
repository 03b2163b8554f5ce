use std::fmt;

use arbitrary::Unstructured;
use ccproof_arib::{Checker, Converter, Unwrapper, Wrapper, decoder, generate, inspector, script};
use ccproof_model::notation::{self, Item};
use ccproof_model::{
    Channel, Finding, Frame, FrameRate, Payload, Screen, Settings, Trace, Transcript, Unit,
};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub const RATE: FrameRate = FrameRate::Fps29_97;
pub const FIRST: Channel = Channel::Arib(1);

pub type Line = Vec<(Channel, Item)>;
pub type Units = Vec<Unit<'static>>;

/// Sends each line on its frame.
pub fn send(lines: &[(u64, Line)]) -> Result<Units, String> {
    let (mut script, mut units, mut lines) = (script(RATE), Vec::new(), lines.iter().peekable());
    for index in 0.. {
        while let Some((_, line)) = lines.next_if(|line| line.0 <= index) {
            script.send(line)?;
        }
        let mut frame = Frame::new(index, RATE);
        script.transmit(&mut frame);
        units.extend(frame.into_units().filter(|unit| !matches!(unit.payload, Payload::CcData(_))));
        if lines.peek().is_none() && script.is_idle() {
            break;
        }
    }
    Ok(units)
}

/// Lines of notation, one every 30 frames unless it starts with `@FRAME`.
pub fn try_play(text: &str) -> Result<Units, String> {
    let line = |(line, index): (&str, u64)| {
        let timed = line.trim().strip_prefix('@').and_then(|rest| rest.split_once(' '));
        let (frame, line) =
            timed.map_or((30 * index, line), |(frame, rest)| (frame.parse().unwrap(), rest));
        Ok((frame, notation::parse(line, FIRST)?))
    };
    send(&text.trim().lines().zip(0..).map(line).collect::<Result<Vec<_>, String>>()?)
}

pub fn play(text: &str) -> Units {
    try_play(text).unwrap()
}

pub fn settings(words: &str) -> Settings {
    words.split_whitespace().collect()
}

pub fn decode_with(units: &[Unit<'_>], channel: Channel, words: &str) -> Transcript {
    Transcript::of(&mut *decoder(channel, &settings(words)).unwrap(), units)
}

pub fn decode(units: &[Unit<'_>]) -> Transcript {
    decode_with(units, FIRST, "")
}

/// Each screen's frame and rows.
pub fn texts(shown: &Transcript) -> Vec<(u64, Vec<String>)> {
    let rows = |screen: &Screen| screen.rows.iter().map(|row| row.text()).collect();
    shown.screens().map(|(time, _, screen)| (RATE.frame_at(time), rows(screen))).collect()
}

pub fn check(units: &[Unit<'_>]) -> Vec<Finding> {
    let (mut checker, mut findings) = (Checker::new(&Settings::default()), Vec::new());
    units.iter().for_each(|unit| checker.push(unit, &mut findings));
    checker.finish(&mut findings);
    findings
}

pub fn ids(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|finding| finding.rule.id).collect()
}

/// The random bytes that a programme is drawn from.
#[derive(Clone)]
pub struct Seed(pub Vec<u8>);

impl Arbitrary for Seed {
    fn arbitrary(random: &mut Gen) -> Self {
        Self((0..random.size()).map(|_| u8::arbitrary(random)).collect())
    }
}

impl fmt::Debug for Seed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&notation::hex(&self.0))
    }
}

impl Seed {
    pub fn lines(&self, channel: Channel, faults: &dyn Fn(&str) -> u8) -> Vec<Line> {
        generate(&mut Unstructured::new(&self.0), channel, faults).unwrap()
    }

    pub fn play_with(&self, channel: Channel, faults: &dyn Fn(&str) -> u8) -> Units {
        send(&(0..).step_by(15).zip(self.lines(channel, faults)).collect::<Vec<_>>()).unwrap()
    }

    pub fn play(&self) -> Units {
        self.play_with(FIRST, &|_| 0)
    }
}

pub fn seeds(count: usize) -> Vec<Seed> {
    let mut random = Gen::from_size_and_seed(400, 37);
    (0..count).map(|_| Seed::arbitrary(&mut random)).collect()
}

pub fn for_all(tests: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(400, 24)).tests(tests).quickcheck(property);
}

/// The units that a stage gives out, and its findings.
pub type Relayed = (Units, Vec<Finding>);

macro_rules! relay {
    ($stage:expr, $units:expr) => {{
        let (mut stage, mut out) = ($stage, Relayed::default());
        $units.iter().for_each(|unit| stage.push(unit, &mut out).unwrap());
        stage.finish(&mut out).unwrap();
        assert!(out.0.is_sorted_by_key(|unit| unit.at.time), "time runs backwards");
        out
    }};
}

pub fn wrap(units: &[Unit<'_>], words: &str) -> Relayed {
    relay!(Wrapper::new(RATE, &settings(words)).unwrap(), units)
}

pub fn unwrap(units: &[Unit<'_>]) -> Relayed {
    relay!(Unwrapper::new(), units)
}

/// `words` is the conversion's name, and then any other settings.
pub fn convert(units: &[Unit<'_>], words: &str) -> Relayed {
    relay!(Converter::new(&settings(&format!("convert={words}"))).unwrap().unwrap(), units)
}

/// What `inspect` prints, frame by frame.
pub fn inspect(units: &[Unit<'_>]) -> Vec<(u64, Line)> {
    let (mut inspector, mut lines) = (inspector(), Vec::<(u64, Line)>::new());
    let mut take = |trace: Trace| {
        let (frame, item) = (RATE.frame_at(trace.at.time), (trace.channel.unwrap(), trace.item));
        match lines.last_mut() {
            Some((last, items)) if *last == frame => items.push(item),
            _ => lines.push((frame, vec![item])),
        }
    };
    units.iter().for_each(|unit| inspector.push(unit, &mut take));
    inspector.finish(&mut take);
    lines
}

pub fn spell(line: &Line) -> String {
    Vec::from_iter(line.iter().map(|(_, item)| item.to_string())).join(" ")
}

/// Each screen with its frame.
pub fn screens(units: &[Unit<'_>]) -> Vec<(u64, Screen)> {
    decode(units).screens().map(|(time, _, screen)| (RATE.frame_at(time), screen.clone())).collect()
}

pub fn last_screen(units: &[Unit<'_>]) -> Screen {
    screens(units).pop().unwrap().1
}
