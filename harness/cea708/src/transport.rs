//! The rules of the transport layer (4): what each picture's `cc_data` must hold.

use ccproof_model::notation::hex;
use ccproof_model::{Field, Findings, FrameRate, Place, Rule, Time, Triplet, Unit};

use crate::meter::{Episode, Meter, SECOND};
use crate::rules;

/// 9600 bits a second (4.1).
const TRIPLETS_A_SECOND: usize = 600;

/// For each field (4.4.2).
const PAIRS_A_SECOND: usize = 30;

/// Table 3's largest picture: three fields, or three frames at 60 Hz.
const MOST_TRIPLETS: usize = 30;

/// How far a picture's time, as a carrier gives it, may be from its count, in triplets.
const JITTER: usize = 3;

/// All the units of one moment: the two fields of a frame can share a time.
#[derive(Clone, Copy)]
struct Picture {
    at: Place,
    rate: FrameRate,
    count: usize,
}

#[derive(Default)]
pub struct Transport {
    frame_based: bool,
    /// There has been DTVCC data or padding.
    has_dtvcc: bool,
    channel: Meter,
    fields: [Meter; 2],
    /// When each field last had a pair.
    field_seen: [Option<Time>; 2],
    last_field: Option<Field>,
    picture: Option<Picture>,
    episodes: Vec<(&'static Rule, Episode)>,
}

impl Transport {
    pub fn new(frame_based: bool) -> Self {
        Self { frame_based, ..Self::default() }
    }

    pub fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        let (triplets, at) = (unit.triplets(), unit.at);
        let valid = triplets.iter().filter(|triplet| triplet.valid());
        // The newest picture is left out: its data is for the time that follows it.
        let count = valid.clone().count();
        let earlier = self.channel.add(at.time, count) - count;
        if earlier > TRIPLETS_A_SECOND && valid.clone().any(|triplet| triplet.field().is_none()) {
            self.report(rules::CHANNEL_BANDWIDTH, at, out, || {
                format!("{} bytes in a second", 2 * earlier)
            });
        }
        // SCTE 20 and the like carry line 21 alone, and are not this channel.
        self.has_dtvcc = self.has_dtvcc || triplets.iter().any(|entry| entry.field().is_none());
        if self.frame_based && self.has_dtvcc {
            self.check_layout(triplets, at, out);
            self.check_line21(unit, out);
            self.check_count(Picture { at, rate: unit.rate, count: triplets.len() }, out);
        }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        if let Some(last) = self.picture.take().filter(|last| !last.has_a_listed_count()) {
            self.report(rules::CC_COUNT, last.at, out, || {
                format!("{} at {} Hz", last.count, last.rate)
            });
        }
    }

    fn report(
        &mut self,
        rule: &'static Rule,
        at: Place,
        out: &mut dyn Findings,
        detail: impl FnOnce() -> String,
    ) {
        let index =
            self.episodes.iter().position(|entry| entry.0.id == rule.id).unwrap_or_else(|| {
                self.episodes.push((rule, Episode::default()));
                self.episodes.len() - 1
            });
        if self.episodes[index].1.starts(at.time) {
            out.finding(rule.at(at, detail()));
        }
    }

    fn check_layout(&mut self, triplets: &[Triplet], at: Place, out: &mut dyn Findings) {
        if let Some(odd) = triplets.iter().find(|triplet| triplet.0[0] < 0xF8) {
            self.report(rules::MARKER_BITS, at, out, || format!("<{}>", hex(&odd.0)));
        }
        let mut after_dtvcc = triplets.iter().skip_while(|triplet| triplet.field().is_some());
        if let Some(late) = after_dtvcc.find(|triplet| triplet.valid() && triplet.field().is_some())
        {
            self.report(rules::LINE21_ORDER, at, out, || format!("<{}>", hex(&late.0)));
        }
    }

    fn check_line21(&mut self, unit: &Unit<'_>, out: &mut dyn Findings) {
        let at = unit.at;
        let mut counts = [0; 2];
        for field in
            unit.triplets().iter().filter(|pair| pair.valid()).filter_map(|pair| pair.field())
        {
            let index = field as usize;
            counts[index] += 1;
            // The other field is in use if it had its last turn.
            let both = self.field_seen[1 - index]
                .is_some_and(|then| at.time - then < Time::from_millis(100));
            if self.last_field.replace(field) == Some(field) && both {
                self.report(rules::LINE21_ALTERNATION, at, out, || {
                    format!("field {} comes twice", index + 1)
                });
            }
            self.field_seen[index] = Some(at.time);
        }
        for (index, count) in counts.into_iter().enumerate() {
            let earlier = self.fields[index].add(at.time, count) - count;
            if earlier > PAIRS_A_SECOND {
                self.report(rules::LINE21_RATE, at, out, || {
                    format!("{earlier} pairs in field {}", index + 1)
                });
            }
        }
        // One pair in ten triplets, rounded up at film rates. A short picture has the usual share.
        let count = unit.triplets().len();
        let (pairs, share) = (counts[0] + counts[1], count.max(unit.rate.cc_count()).div_ceil(10));
        if pairs > share {
            self.report(rules::LINE21_COUNT, at, out, || {
                format!("{pairs} pairs in {count} entries")
            });
        }
    }

    /// A picture's count is judged when the next one says how long it was shown.
    fn check_count(&mut self, next: Picture, out: &mut dyn Findings) {
        let Some(last) = self.picture.replace(next) else { return };
        let shown = next.at.time - last.at.time;
        if shown == Time::ZERO {
            self.picture = Some(Picture { count: last.count.saturating_add(next.count), ..last });
            return;
        }
        let due = (shown.min(SECOND).seconds() * TRIPLETS_A_SECOND as f64).round() as usize;
        let listed = last.has_a_listed_count();
        let detail =
            || format!("{} entries for {} ms at {} Hz", last.count, shown.millis(), last.rate);
        if listed && due > MOST_TRIPLETS + JITTER {
            self.report(rules::CC_DATA_MISSING, last.at, out, detail);
        } else if !listed || due.abs_diff(last.count) > JITTER {
            self.report(rules::CC_COUNT, last.at, out, detail);
        }
    }
}

impl Picture {
    /// Is in Table 3 or 25. A carrier can take film with repeated fields for 24 Hz, so those counts
    /// hold there too.
    fn has_a_listed_count(self) -> bool {
        match self.rate.nominal() {
            25 | 50 => matches!(self.count, 12 | 24),
            24 => matches!(self.count, 20 | 25 | 30),
            _ => matches!(self.count, 10 | 20 | 30),
        }
    }
}
