//! The notation of cases to frames, for all three standards at once.

use ccproof_model::notation::Item;
use ccproof_model::{Channel, Frame, FrameRate, Payload, Script, Sent, Standard, Unit};

use crate::{arib, cea608, cea708};

pub struct Encoder {
    /// In the order of [`Standard::ALL`], which puts line 21 before DTVCC in a frame.
    scripts: [Box<dyn Script>; 3],
    rate: FrameRate,
    frame: u64,
    /// An ARIB stream has no `cc_data` until a line asks for some.
    has_cc_data: bool,
}

impl Encoder {
    pub fn new(rate: FrameRate, standard: Standard) -> Self {
        let scripts = [cea608::script(rate), cea708::script(rate), arib::script(rate)];
        Self { scripts, rate, frame: 0, has_cc_data: standard != Standard::Arib }
    }

    /// Queues one line, and gives each item back with its bytes, standard by standard.
    pub fn send(&mut self, line: &[(Channel, Item)]) -> Result<Vec<(Channel, Sent)>, String> {
        let mut all = Vec::new();
        for (script, &standard) in self.scripts.iter_mut().zip(Standard::ALL) {
            let own = line.iter().filter(|(channel, _)| channel.standard() == standard);
            let items: Vec<_> = own.cloned().collect();
            let Some(&(mut channel, _)) = items.first() else { continue };
            self.has_cc_data |= standard != Standard::Arib;
            // A script may add items of its own, such as management data.
            let mut written = items.iter().peekable();
            for sent in script.send(&items)? {
                if let Some((named, _)) = written.next_if(|(_, item)| *item == sent.item) {
                    channel = *named;
                }
                all.push((channel, sent));
            }
        }
        Ok(all)
    }

    pub fn is_idle(&self) -> bool {
        self.scripts.iter().all(|script| script.is_idle())
    }

    pub fn next_frame(&mut self) -> impl Iterator<Item = Unit<'static>> + use<> {
        let mut frame = Frame::new(self.frame, self.rate);
        self.frame += 1;
        self.scripts.iter_mut().for_each(|script| script.transmit(&mut frame));
        let has_cc_data = self.has_cc_data;
        frame
            .into_units()
            .filter(move |unit| has_cc_data || !matches!(unit.payload, Payload::CcData(_)))
    }
}

/// The lines of a random programme. `faults` gives each fault's rate in percent.
pub fn generate(
    u: &mut arbitrary::Unstructured<'_>,
    channel: Channel,
    faults: &dyn Fn(&str) -> u8,
) -> arbitrary::Result<Vec<Vec<(Channel, Item)>>> {
    match channel.standard() {
        Standard::Cea608 => cea608::generate(u, channel, faults),
        Standard::Cea708 => cea708::generate(u, channel, faults),
        Standard::Arib => arib::generate(u, channel, faults),
    }
}

/// The faults that [`generate`] can mix in, each with a line of help.
pub fn faults(standard: Standard) -> &'static [(&'static str, &'static str)] {
    match standard {
        Standard::Cea608 => cea608::FAULTS,
        Standard::Cea708 => cea708::FAULTS,
        Standard::Arib => arib::FAULTS,
    }
}
