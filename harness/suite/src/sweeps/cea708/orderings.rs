//! Every ordering, up to four long, of the events that start or end a Delay (8.9, and Delay in
//! 8.10.5). A digit follows each event, so the screen tells how far interpretation has come.

use std::collections::VecDeque;

use super::sheet::{Choice, Sheet, raw};

const LONGEST: usize = 4;
/// The frames of each Delay, at 30 a second: long enough to outlast the events that follow it.
const DELAY: u32 = 90;
/// Frames between events, which keeps a run of full buffers within 300 bytes a second (9.1).
const STEP: u32 = 16;
const BUFFER: usize = 128;

const LARGER_BUFFER: Choice = (
    "larger-buffer",
    "128 bytes is only the least that the input buffer may hold (CEA-708-B 8.9.1).",
);

#[derive(Clone, Copy)]
enum Event {
    Delay,
    Cancel,
    Reset,
    Expiry,
    Gap,
    Full,
}

const EVENTS: [(Event, &str); 6] = [
    (Event::Delay, "delay"),
    (Event::Cancel, "cancel"),
    (Event::Reset, "reset"),
    (Event::Expiry, "expiry"),
    (Event::Gap, "gap"),
    (Event::Full, "full-buffer"),
];

/// What 8.9 says of a service.
#[derive(Default)]
struct Service {
    shown: String,
    /// The digits behind each Delay. The first Delay is in force.
    held: VecDeque<String>,
    /// Frames until it expires.
    left: u32,
    /// The size of the buffer has made a difference.
    filled: bool,
}

impl Service {
    fn end_delay(&mut self) {
        self.shown.extend(self.held.pop_front());
        self.left = DELAY;
    }

    /// Applies an event, and gives the frames to wait before it and the commands that make it.
    fn apply(&mut self, event: Event) -> (u32, String) {
        if let Event::Expiry = event {
            let wait = STEP + if self.held.is_empty() { DELAY } else { self.left };
            self.end_delay();
            self.left -= STEP;
            return (wait, String::new());
        }
        self.left = self.left.saturating_sub(STEP);
        let commands = match event {
            Event::Delay => {
                if self.held.is_empty() {
                    self.left = DELAY;
                }
                self.held.push_back(String::new());
                "DLY 3.0s".to_owned()
            }
            Event::Cancel => {
                self.end_delay();
                "DLC".to_owned()
            }
            // So many bytes fill the buffer behind each waiting Delay in turn. 0x80 is CW0.
            Event::Full => {
                self.filled |= !self.held.is_empty();
                self.shown.extend(self.held.drain(..));
                raw(&[0x80; BUFFER])
            }
            _ => {
                *self = Self::default();
                if let Event::Gap = event { "PACKET skip=1" } else { "RST" }.to_owned()
            }
        };
        (STEP, commands)
    }

    fn write(&mut self, digit: usize) {
        *self.held.back_mut().unwrap_or(&mut self.shown) += &digit.to_string();
    }
}

/// Adds a point for `ordering`, and for each longer one that starts with it.
fn add_points(sheet: &mut Sheet, ordering: &mut Vec<(Event, &str)>) {
    let mut service = Service::default();
    sheet.send(4, "RST DF0 visible \"0\" ETX");
    service.write(0);
    for (digit, (event, _)) in (1..).zip(ordering.iter()) {
        let (wait, commands) = service.apply(*event);
        // The definition is ignored as a repeat, unless the service has been reset.
        sheet.send(wait, format_args!("{commands} DF0 visible \"{digit}\" ETX"));
        service.write(digit);
    }
    let names: Vec<_> = ordering.iter().map(|(_, name)| *name).collect();
    sheet.expect(12, names.join(", "), format_args!("\"{}\"", service.shown));
    if service.filled {
        sheet.or(LARGER_BUFFER, "any");
    }
    if ordering.len() < LONGEST {
        for next in EVENTS {
            ordering.push(next);
            add_points(sheet, ordering);
            ordering.pop();
        }
    }
}

pub(super) fn write() -> String {
    let case = |first: (Event, &str)| {
        let id = format!("exhaustive.orderings-from-{}", first.1);
        let says = "Delay, DelayCancel, Reset, expiry, a gap and a full buffer act in the order in which they come.";
        let checks =
            "708.delay-suspends 708.delay-cancel 708.reset-ends-delay 708.buffer-full-ends-delay";
        let needs = "708.delay.holds-typed-text 708.delay.cancel-ends-one-delay 708.delay.reset-ends-delay \
                     708.delay.buffer-129 708.sequence.gap-ends-delay 708.window.repeat-keeps-text";
        let mut sheet = Sheet::new(id, says, checks, needs).with("rate    30\nobserves timing");
        add_points(&mut sheet, &mut vec![first]);
        // The closing DelayCancel would end only one of the Delays that may be left.
        sheet.send(4, "DLC PACKET DLC PACKET DLC");
        sheet.finish()
    };
    EVENTS.map(case).concat()
}
