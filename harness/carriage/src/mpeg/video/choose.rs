//! Gives each picture one copy of its line 21 data, from A/53, SCTE 20 or DVD user data.

use std::collections::VecDeque;

use ccproof_model::Triplet;

use super::Picture;
use super::picture::MAX_TRIPLETS;
use crate::mpeg::rules;

/// Pictures for which the syntax in use must be silent before the other takes over. Two copies
/// of the same captions can be a few frames apart, so the choice cannot be made for each picture.
const HANDOVER: u32 = 60;

/// Takes pictures in display order.
#[derive(Default)]
pub struct Chooser {
    group: VecDeque<Triplet>,
    /// Whether the older syntax is in use, once either has said something.
    older: Option<bool>,
    silent: u32,
    noted: bool,
}

fn speaks(triplets: &[Triplet]) -> bool {
    let says = |triplet: &Triplet| triplet.data().iter().any(|byte| byte & 0x7F != 0);
    triplets.iter().any(|triplet| triplet.valid() && triplet.field().is_some() && says(triplet))
}

impl Chooser {
    /// Takes the picture's DVD data, to share out among the pictures of its group.
    pub fn take_group(&mut self, picture: &mut Picture) {
        if !picture.dvd.is_empty() && self.group.len() < MAX_TRIPLETS {
            self.group.extend(picture.dvd.drain(..));
        }
    }

    /// Leaves all that the picture says in its `cc_data`.
    pub fn choose(&mut self, picture: &mut Picture, ends_group: bool) {
        self.take_group(picture);
        if !self.group.is_empty() {
            let share = if ends_group { usize::MAX } else { picture.fields.into() };
            let pairs = self.group.drain(..share.min(self.group.len()));
            if picture.scte20.is_empty() {
                picture.scte20.extend(pairs);
            }
        }
        let (a53, older) = (speaks(&picture.cc_data), speaks(&picture.scte20));
        let alone = picture.cc_data.is_empty() || picture.scte20.is_empty();
        let in_use = self.older.is_some_and(|chosen| if chosen { older } else { a53 });
        self.silent = if in_use { 0 } else { self.silent.saturating_add(1) };
        if (a53 || older) && (alone || self.older.is_none() || self.silent > HANDOVER) {
            (self.older, self.silent) = (Some(!a53), 0);
        }
        let use_older = self.older == Some(true);
        if (if use_older { a53 } else { older }) && !std::mem::replace(&mut self.noted, true) {
            let name = if use_older { "SCTE 20" } else { "A/53" };
            picture.fault(rules::TWO_SYNTAXES, format!("the {name} copy is used"));
        }
        if !picture.scte20.is_empty() && (use_older || alone) {
            picture.cc_data.retain(|triplet| triplet.field().is_none());
            picture.cc_data.splice(..0, picture.scte20.drain(..));
        }
    }
}
