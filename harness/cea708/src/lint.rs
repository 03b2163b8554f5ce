//! What can be said against one code, whatever the state of the windows.

use ccproof_model::notation::hex;
use ccproof_model::{Effect, Size};

use crate::charset::{Code, WideSet};
use crate::command::{Command, EXT1};
use crate::geometry::{self, Extent, GRID_STEP, SAFE_ROWS};
use crate::parameters::{Definition, is_horizontal};
use crate::receiver::Receiver;
use crate::report::Report;
use crate::{rules, words};

/// The widest window that suits every screen and pen size (8.4.6).
const PORTABLE_COLUMNS: u8 = 32;

/// Checks the parameters of `command`, which was read from `bytes`.
pub fn command(command: Command, bytes: &[u8], receiver: &Receiver, report: &mut Report<'_>) {
    if bytes.len() == 1 {
        return;
    }
    let written = || words::write(command).to_string();
    if *command.encode() != *bytes {
        report.add(rules::RESERVED_VALUE, format!("<{}> is read as {}", hex(bytes), written()));
    }
    let columns = receiver.aspect.columns();
    let in_range = match command {
        Command::Delay(tenths) => tenths > 0,
        Command::SetPenLocation { row, column } => row < SAFE_ROWS && column < columns,
        Command::SetWindowAttributes(attributes) => {
            if is_horizontal(attributes.print) == is_horizontal(attributes.scroll) {
                let detail = format!("print {}, scroll {}", attributes.print, attributes.scroll);
                report.add(rules::DIRECTIONS, detail);
            }
            attributes.effect == Effect::Snap || attributes.effect_speed > 0
        }
        Command::DefineWindow(_, Definition { relative, anchor, vertical, horizontal, .. }) => {
            let grid =
                if relative { (100, 100) } else { (SAFE_ROWS * GRID_STEP, columns * GRID_STEP) };
            anchor <= 8 && vertical < grid.0 && horizontal < grid.1
        }
        _ => true,
    };
    if !in_range {
        report.add(rules::PARAMETER_RANGE, written());
    }
}

/// Checks the size and place of a new or changed window.
pub fn window(id: u8, definition: &Definition, receiver: &Receiver, report: &mut Report<'_>) {
    let extent = Extent::of(definition);
    let written = || words::write(Command::DefineWindow(id, *definition)).to_string();
    if !extent.fits(receiver) {
        return report.add_costly(rules::WINDOW_TOO_LARGE, written(), !receiver.lenient);
    }
    if extent.columns > PORTABLE_COLUMNS {
        report.add(rules::WINDOW_WIDE, written());
    }
    if geometry::is_outside(geometry::requested(definition, extent, Size::Standard, receiver)) {
        report.add(rules::WINDOW_OUTSIDE, written());
    }
}

/// Judges a service's first P16 codes. EUC-KR's Hangul lies within Unicode's, so reading one as the
/// other gives Korean nonsense and no error.
#[derive(Default)]
pub struct WideCodes {
    as_euc_kr: String,
    judged: bool,
}

impl WideCodes {
    /// About one Unicode syllable in five has such a code, so this many leave odds of 1 in 100.
    const ENOUGH: usize = 3;

    pub fn see(&mut self, bytes: [u8; 2], report: &mut Report<'_>) {
        match bytes {
            _ if self.judged => {}
            [0xB0..=0xC8, 0xA1..=0xFE] => {
                self.as_euc_kr.extend(Code::Wide(bytes).character(WideSet::EucKr));
                self.judged = self.as_euc_kr.chars().count() == Self::ENOUGH;
                if self.judged {
                    let text = &self.as_euc_kr;
                    let detail =
                        format!("--p16 euc-kr gives {text:?}; --p16 unicode ends this note");
                    report.add(rules::WIDE_SET, detail);
                }
            }
            [0, _] | [0xA1..=0xFE, 0xA1..=0xFE] => {}
            _ => self.judged = true,
        }
    }
}

/// Follows the reserved codes of one service.
#[derive(Default)]
pub struct Reserved {
    /// The variable-length command that has begun and not ended (7.4.8).
    open: Option<u8>,
}

impl Reserved {
    pub fn skip(&mut self, bytes: &[u8], report: &mut Report<'_>) {
        report.add(rules::RESERVED_CODE, format!("<{}>", hex(bytes)));
        let [EXT1, code @ 0x90..=0x9F, header, ..] = *bytes else { return };
        // Editions differ on which of types 2 and 3 is an end and which a whole command.
        let segment = header >> 6;
        let in_order = match self.open {
            None => segment != 1,
            Some(open) => open == code && segment != 0,
        };
        self.open = (segment < 2).then_some(code);
        if !in_order {
            report.add(
                rules::SEGMENT_ORDER,
                format!("code {code:02x} has a segment of type {segment}"),
            );
        }
    }
}
