//! The rules for streams that cost a decoder nothing: what must be doubled, announced, paced or
//! repeated (CTA-608-E 6.2-6.4, 7.14, 8.2, B.8, D.2, E.7).

use std::collections::BTreeMap;

use ccproof_model::{Channel, Field, Findings, FrameRate, Place, Rule, Time, Triplet};

use crate::code::{Attribute, Code, has_odd_parity};
use crate::line::{NULL_PAIR, Received};
use crate::rules;
use crate::signal::PAIR_PERIOD;
use crate::xds::{COPY_CONTROL_INTERVAL, RATING_INTERVAL, Update, Value};

/// The 40 bytes of E.7.2 b.
pub const TEXT_BURST_PAIRS: u32 = 20;

/// 7.14 gives no period for its 25 percent. This one lets a URL of 150 characters go in one burst.
const URL_WINDOW_PAIRS: u64 = 300;

/// The time that a packet which is due takes to send, behind a Time of Day packet.
const INTERVAL_GRACE: Time = FrameRate::Fps29_97.time_of(10);

/// Longer than the fillers that some carriers put between a field's pairs.
const OUTAGE: Time = Time::from_millis(100);

#[derive(Debug, Default)]
pub struct Conduct {
    /// A code on field 1 whose second copy should come next.
    undoubled: Option<(Place, Channel, Code)>,
    /// Each channel's last character, until a code parts it from what follows. 0 is a special one.
    last_character: BTreeMap<Channel, u8>,
    /// Since when field 1 has had no signal.
    field_1_out: Option<Time>,
    field_1_reported: bool,
    /// The service that has field 2, and for how many pairs Text has had it.
    field_2: (Option<Channel>, u32),
    /// The time that captions have taken on field 2, which excuses a late packet.
    captioning: Time,
    /// When the rating, and copy control, last came: by a clock that stops for captions.
    last_sent: [Option<Time>; 2],
    /// The start of the period being measured, and the pairs of URLs in it.
    url_window: (Time, u64),
}

impl Conduct {
    pub fn pair(
        &mut self,
        at: Place,
        field: Field,
        triplet: Triplet,
        received: Received,
        out: &mut dyn Findings,
    ) {
        match (field, triplet.valid()) {
            (Field::One, false) => _ = self.field_1_out.get_or_insert(at.time),
            (Field::One, true) => {
                self.field_1_out = None;
                // A damaged pair may have been the second copy, and has its own finding.
                if received == Received::Repeat || !triplet.data().into_iter().all(has_odd_parity) {
                    self.undoubled = None;
                }
                self.finish(out);
                if let Received::Code { channel, code, .. } = received {
                    self.undoubled = Some((at, channel, code));
                }
            }
            (Field::Two, true) => self.field_2_pair(at, triplet.data(), received, out),
            (Field::Two, false) => {}
        }
        match received {
            Received::Characters(channel, [first, second]) => {
                self.last_character.insert(channel, if second == 0 { first } else { second });
            }
            Received::Code { channel, code, resumed } => self.code(at, channel, code, resumed, out),
            _ => {}
        }
    }

    pub fn finish(&mut self, out: &mut dyn Findings) {
        if let Some((at, channel, code)) = self.undoubled.take() {
            out.finding(rules::CODE_NOT_DOUBLED.at(at, code.command().to_string()).on(channel));
        }
    }

    fn code(
        &mut self,
        at: Place,
        channel: Channel,
        code: Code,
        resumed: bool,
        out: &mut dyn Findings,
    ) {
        if code.selects_mode() || code.stands_alone() {
            return;
        }
        let mut breach =
            |rule: &'static Rule| out.finding(rule.at(at, code.command().to_string()).on(channel));
        if resumed {
            breach(rules::NO_RESUME);
        }
        let before = self.last_character.remove(&channel);
        match code {
            Code::Special(_) | Code::TransparentSpace => _ = self.last_character.insert(channel, 0),
            Code::Extended(_) if before.is_none() => breach(rules::STAND_IN_MISSING),
            Code::CharacterSet(_) => breach(rules::SPECIAL_ASSIGNMENT),
            _ if before == Some(b' ') => {}
            Code::Attribute(Attribute::Background(_)) => breach(rules::BACKGROUND_SPACE),
            Code::Attribute(Attribute::ForegroundBlack { .. }) => breach(rules::FOREGROUND_SPACE),
            _ => {}
        }
    }

    fn field_2_pair(
        &mut self,
        at: Place,
        raw: [u8; 2],
        received: Received,
        out: &mut dyn Findings,
    ) {
        let (holder, text_pairs) = &mut self.field_2;
        if received != Received::Repeat {
            *holder = received.channel();
        }
        *text_pairs = match *holder {
            Some(Channel::Text(_)) => text_pairs.saturating_add(1),
            _ => 0,
        };
        if let Some(channel) = holder.filter(|_| *text_pairs == TEXT_BURST_PAIRS + 1) {
            out.finding(rules::TEXT_BURST.at(at, "this is the 21st pair").on(channel));
        }
        if let Some(Channel::Caption(_)) = holder {
            self.captioning = self.captioning + PAIR_PERIOD;
        }
        if let Some(since) = self.field_1_out
            && raw != NULL_PAIR
            && at.time - since > OUTAGE
            && !std::mem::replace(&mut self.field_1_reported, true)
        {
            out.finding(
                rules::FIELD_1_MISSING.at(at, format!("field 1 has been out since {since}")),
            );
        }
    }

    pub fn url_pair(&mut self, at: Place, out: &mut dyn Findings) {
        let (start, pairs) = &mut self.url_window;
        if *pairs == 0 || at.time - *start >= FrameRate::Fps29_97.time_of(URL_WINDOW_PAIRS) {
            (*start, *pairs) = (at.time, 0);
        }
        *pairs += 1;
        if *pairs == URL_WINDOW_PAIRS / 4 + 1 {
            let detail = format!("{pairs} pairs within 10 seconds of {start}");
            out.finding(rules::URL_BANDWIDTH.at(at, detail).on(Channel::Url));
        }
    }

    pub fn xds(&mut self, at: Place, update: &Update, out: &mut dyn Findings) {
        let (index, limit, rule) = match update.current() {
            Some(Value::Rating(_)) => (0, RATING_INTERVAL, rules::RATING_INTERVAL),
            Some(Value::CopyControl { .. }) => {
                (1, COPY_CONTROL_INTERVAL, rules::COPY_CONTROL_INTERVAL)
            }
            _ => return,
        };
        let now = at.time - self.captioning;
        // A fresh value belongs to a new programme, and what lay between may have had none.
        if let Some(last) = self.last_sent[index].replace(now).filter(|_| !update.fresh)
            && now - last > limit + INTERVAL_GRACE
        {
            let detail =
                format!("{:.1} s since the last, not counting captions", (now - last).seconds());
            out.finding(rule.at(at, detail).on(Channel::Xds));
        }
    }
}
