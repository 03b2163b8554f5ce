use std::path::PathBuf;

use anyhow::{Context, Result};
use ccproof_model::{Change, Channel, Error, FrameRate, Screen, Time};
use ccproof_reference::{Tally, Viewer, present};

use super::input::{Input, Moment};
use super::{Status, output};

/// Draw the screen at one moment as a PNG
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ccproof render show.ts --channel S1 --at 00:01:12.5 -o screen.png"
)]
pub struct Render {
    /// Seconds (12.5), a clock time (00:00:12.500), a time code (00:00:12;15) or a frame (@375)
    #[arg(long, value_name = "TIME")]
    at: Moment,
    /// The picture to write
    #[arg(long, short, value_name = "OUT.png")]
    output: PathBuf,
    /// [default: the first that has captions]
    #[arg(long, short)]
    channel: Option<Channel>,
    /// Keep the text that a forgiving player keeps, where the standard drops it
    #[arg(long)]
    lenient: bool,
    #[command(flatten)]
    input: Input,
}

struct Camera {
    moment: Moment,
    time: Time,
    screen: Screen,
    /// When text next appears.
    next_text: Option<Time>,
}

impl Viewer for Camera {
    fn screen(
        &mut self,
        rate: FrameRate,
        time: Time,
        _: Change,
        screen: &Screen,
    ) -> Result<(), Error> {
        self.time = self.moment.at(rate);
        // `decode` prints milliseconds, and a time copied from it must give that screen.
        if time.millis() <= self.time.millis() {
            self.screen.clone_from(screen);
        } else if self.next_text.is_none() && screen.has_text() {
            self.next_text = Some(time);
        }
        Ok(())
    }
}

impl Render {
    pub fn execute(self) -> Result<Status> {
        let (mut source, settings) = self.input.open(self.lenient)?;
        let channel = self.input.channel(self.channel, &mut source, &settings)?;
        anyhow::ensure!(
            channel.has_screens(),
            "{channel} gives records, not screens; `decode` prints them"
        );
        let time = self.at.at(FrameRate::default());
        let mut camera = Camera { moment: self.at, time, screen: Screen::BLANK, next_text: None };
        let mut tally = Tally::default();
        let name = || self.input.name();
        ccproof_reference::watch(&mut source, channel, &settings, &mut camera, &mut tally)
            .with_context(name)?;
        tally.groups.retain(|group| group.first().at.time <= camera.time);
        let picture = present::render(
            &camera.screen,
            channel.standard(),
            camera.time,
            &settings,
            &mut tally,
        )?;
        self.input.note_damage(&tally, "--lenient");
        if !camera.screen.has_text() {
            let next = camera
                .next_text
                .map_or("nor later".into(), |next| format!("the next is at {next}"));
            output::note(&format!("{}: {channel} has no text at {}; {next}", name(), camera.time));
        }
        output::write(&self.output, std::slice::from_ref(&self.input.path), &picture)?;
        Ok(Status::Fine)
    }
}
