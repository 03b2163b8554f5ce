//! Cases as files, for a device or a fuzzer that ccproof cannot drive. docs/devices.md is the manual.

mod expectations;
mod reel;
mod seeds;
mod stream;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use ccproof_model::{Error, Settings, Standard, Time, Transcript};
use ccproof_reference::carriage::Format;
use ccproof_reference::present::{self, jsonl::ScreenLine};
use ccproof_runner::{CaseResult, Results, Verdict};
use ccproof_suite::{Case, Checkpoint, Expected, Stream, Suite};

pub use expectations::Expectations;
pub(crate) use expectations::{KitCase, KitCheckpoint, KitScreen, Moment};
pub use seeds::write_seeds;

use crate::tables::excuses;
use reel::Reels;

const PICTURE_WIDTH: &str = "640";

/// What to export.
pub struct Order<'a> {
    pub suite: &'a Suite,
    /// Indices into the suite's cases.
    pub chosen: &'a [usize],
    pub format: Format,
    /// For the streams' writer and for the pictures.
    pub settings: Settings,
    pub folder: &'a Path,
    /// Is told of each case as it starts.
    pub progress: &'a dyn Fn(&Case),
}

impl Order<'_> {
    /// Hands each case to `export`, which says why if it leaves one out. Gives those left out.
    fn each_case(
        &self,
        mut export: impl FnMut(&Case, &Stream) -> Result<Result<(), String>, Error>,
    ) -> Result<Results, Error> {
        // A format or a setting that no case could be written with is the user's to mend.
        let (rate, mut findings) = (Default::default(), Vec::new());
        ccproof_reference::write_units(self.format, &[], rate, &self.settings, &mut findings)?;
        let mut left_out = Vec::new();
        for case in self.chosen.iter().map(|index| &self.suite.cases()[*index]) {
            if ccproof_runner::interrupted() {
                return Err(io::Error::from(io::ErrorKind::Interrupted).into());
            }
            (self.progress)(case);
            let stream = Stream::of(case).map_err(|error| Error::Unsupported(error.to_string()))?;
            if let Err(reason) = export(case, &stream)? {
                let verdict = Verdict::Unsupported;
                left_out.push(CaseResult { verdict, reason, ..CaseResult::new(case) });
            }
        }
        let left_out = Results::new(Default::default(), left_out);
        if left_out.cases.len() == self.chosen.len() {
            let reasons: Vec<_> = excuses(&left_out).into_iter().map(|(_, why)| why).collect();
            let cause = format!("no case can be exported: {}", reasons.join("; "));
            return Err(Error::Unsupported(cause));
        }
        Ok(left_out)
    }

    /// Only case ids and our own words go into `name`. An id has no slash and starts with no dot.
    fn create(&self, name: &str) -> io::Result<BufWriter<File>> {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(self.folder))?;
        Ok(BufWriter::new(File::create_new(path)?))
    }

    fn save(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let mut file = self.create(name)?;
        file.write_all(bytes).and_then(|()| file.flush())
    }
}

fn notes_on(left_out: &Results) -> impl Iterator<Item = String> {
    excuses(left_out).into_iter().map(|(count, why)| format!("{count:5} left out: {why}"))
}

/// Writes the device kit, and gives what the user should know of it, a line each.
pub fn write(order: &Order<'_>) -> Result<Vec<String>, Error> {
    let (mut cases, mut reels) = (Vec::new(), Reels::new(order));
    let mut painter = Painter { order, pictures: 0, lacks_glyphs: 0 };
    let left_out = order.each_case(|case, stream| {
        let shown = stream.decode(case).map_err(Error::Unsupported)?;
        let bytes = match stream::for_device(order, case, stream, &shown) {
            Ok(bytes) => bytes,
            Err(reason) => return Ok(Err(reason)),
        };
        let file = format!("streams/{}.{}", case.id, order.format.extension());
        order.save(&file, &bytes)?;
        reels.offer(case, stream, &shown)?;
        let checkpoints =
            (0..case.checkpoints.len()).map(|it| painter.checkpoint(case, it, &shown));
        cases.push(KitCase::new(case, file, stream.frames, checkpoints.collect::<Result<_, _>>()?));
        Ok(Ok(()))
    })?;
    let (reel_count, mut places) = reels.finish()?;
    cases.iter_mut().for_each(|case| case.reel = places.remove(&case.id));

    let kit = Expectations::new(order.format, cases, &left_out);
    let mut file = order.create("expectations.json")?;
    crate::json::write(&kit, &mut file).and_then(|()| file.flush())?;
    order.save(
        "checklist.html",
        crate::html::checklist(&kit, order.suite, left_out.clone()).0.as_bytes(),
    )?;

    let mut notes: Vec<_> = notes_on(&left_out).collect();
    if painter.lacks_glyphs > 0 {
        let advice = "for Japanese and Korean, install Noto Sans CJK";
        notes.push(format!(
            "{:5} pictures lack a character's shape: {advice}",
            painter.lacks_glyphs
        ));
    }
    let on_reels = kit.cases.iter().filter(|case| case.reel.is_some()).count();
    notes.push(format!(
        "Streams: {}. Reels: {reel_count}, holding {on_reels} of them. Pictures: {}. \
         Start with checklist.html.",
        kit.cases.len(),
        painter.pictures
    ));
    Ok(notes)
}

struct Painter<'a> {
    order: &'a Order<'a>,
    pictures: usize,
    lacks_glyphs: usize,
}

impl Painter<'_> {
    fn checkpoint(
        &mut self,
        case: &Case,
        index: usize,
        shown: &Transcript,
    ) -> Result<KitCheckpoint, Error> {
        let Checkpoint { frame, point, expected, alternatives, .. } = &case.checkpoints[index];
        let at = Moment::new(case.rate, *frame);
        let stem = format!("pictures/{}_{}_frame-{frame}", case.id, index + 1);
        let mut draw = |expected: &Expected, choice: Option<&String>, name: String| {
            let layout = shown.screen_at(case.moment(index));
            let standard = case.channel.standard();
            let sketch = expected.sketch(layout, standard);
            let (any, rows) = (sketch.is_none(), expected.written());
            let mut kit =
                KitScreen { choice: choice.cloned(), any, rows, screen: None, picture: None };
            if let Some(screen) = sketch.filter(|_| case.channel.has_screens()) {
                let (time, mut findings) = (case.rate.time_of(*frame), Vec::new());
                // Time zero is in the lit half of the second, so whatever flashes is seen.
                let settings = self.settings(case, standard);
                let picture =
                    present::render(&screen, standard, Time::ZERO, &settings, &mut findings)?;
                self.order.save(&name, &picture)?;
                self.pictures += 1;
                self.lacks_glyphs += usize::from(!findings.is_empty());
                kit.screen = Some(ScreenLine::at(case.rate, time, case.channel, &screen));
                kit.picture = Some(name);
            }
            Ok::<_, Error>(kit)
        };
        let expected = draw(expected, None, format!("{stem}.png"))?;
        let alternatives = alternatives.iter().enumerate().map(|(rank, (choice, expected))| {
            draw(expected, Some(choice), format!("{stem}_or-{}.png", rank + 1))
        });
        let alternatives = alternatives.collect::<Result<_, _>>()?;
        Ok(KitCheckpoint { at, point: point.clone(), expected, alternatives })
    }

    fn settings(&self, case: &Case, standard: Standard) -> Settings {
        let mut settings = Settings::default();
        settings.set("width", PICTURE_WIDTH);
        if standard == Standard::Cea708 {
            settings.set("aspect", "16:9");
        }
        settings.0.extend(self.order.settings.0.clone());
        settings.0.extend(case.settings.0.clone());
        settings
    }
}
