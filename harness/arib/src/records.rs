//! The B37 channel: a receiver's verdict on each ancillary packet.

use ccproof_model::notation::hex;
use ccproof_model::{Decoder, Events, FrameRate, Record, Unit};
use serde_json::{Value, json};

use crate::b24::{Body, Ccis, Group, Profile, Token};
use crate::b37::exchange::Exchange;
use crate::b37::{Format, Header, Packet, ShortForm, analog};
use crate::receiver::{Caption, Receiver};

#[derive(Default)]
pub struct PacketDecoder(Receiver);

impl Decoder for PacketDecoder {
    fn push(&mut self, unit: &Unit<'_>, out: &mut dyn Events) {
        if !matches!(unit.payload, ccproof_model::Payload::Ancillary { .. }) {
            return;
        }
        let arrival = self.0.push(unit, out);
        let Some(packet) = arrival.packet else { return };
        let mut record = verdict(&packet, unit.rate);
        record.extend(arrival.caption.map(|caption| ("page".into(), page(&caption))));
        record.extend(arrival.exchange.map(|record| ("exchange".into(), exchange(record))));
        out.record(unit.at.time, record);
    }

    fn finish(&mut self, out: &mut dyn Events) {
        self.0.finish(out);
    }
}

fn verdict(packet: &Packet, rate: FrameRate) -> Record {
    let mut record = Record::new();
    let mut put = |name: &str, value: Value| drop(record.insert(name.into(), value));
    put("valid", packet.fault.is_none().into());
    packet.format.inspect(|format| put("sdid", format.name().into()));
    if let Some(rule) = packet.fault {
        put("reason", rule.id.trim_start_matches("b37.").into());
        return record;
    }
    let (header, form) = (packet.header, ShortForm(packet.data()));
    put("ecc", header.ecc.into());
    put("continuity", header.continuity.into());
    put("start", header.start.into());
    put("end", header.end.into());
    put("mode", if header.buffered { "buffer" } else { "sequential" }.into());
    put("format", header.format_name().into());
    put("kind", header.kind.name().into());
    put("language", header.language.into());
    put("corrected", packet.corrected.len().into());
    put("positions", packet.corrected.clone().into());
    put("payload", hex(packet.payload()).into());
    if !header.kind.is_short_form() || header.format == Header::NO_CAPTION {
        return record;
    }
    put("pid", form.pid().into());
    if packet.format == Some(Format::Analog) {
        put(
            "analog",
            match analog::Packet::read(analog::Packet::bytes_in(form)) {
                Ok((analog::Packet { service, control, block }, bits)) => json!({
                    "valid": true, "corrected": bits, "service": service, "control": control, "data": hex(&block),
                }),
                Err(_) => json!({ "valid": false }),
            },
        );
    } else if let Some(ticks) = form.timing().correction(rate).filter(|_| header.start) {
        put("correction", ticks.into());
    }
    record
}

fn text(group: &Group, profile: Profile) -> String {
    let mut text = String::new();
    group.tokens(profile, &mut |token, bytes| match token {
        Token::Character(character) => text.push(character.to_char().unwrap_or('\u{3013}')),
        _ if bytes == b" " => text.push(' '),
        _ => {}
    });
    text
}

fn with_ccis(mut value: Value, ccis: Option<Ccis>) -> Value {
    if let Some(ccis) = ccis {
        value["ccis"] = ccis.style().map_or("undefined", |style| style.name()).into();
        value["drcs"] = ccis.drcs().name().into();
    }
    value
}

fn page(caption: &Caption) -> Value {
    let group = &caption.group;
    let mut value = json!({ "set": if group.set_b { "b" } else { "a" } });
    match &group.body {
        Body::Management(languages) => value["languages"] = languages.len().into(),
        Body::Statement(number) => {
            value["language"] = (*number).into();
            value["text"] =
                text(group, caption.sdid.map(Format::profile).unwrap_or_default()).into();
        }
    }
    with_ccis(value, caption.ccis)
}

fn exchange(Exchange { name, ccis, units, .. }: Exchange) -> Value {
    let text = text(&Group::new(Body::Statement(1), units), Profile::Full);
    with_ccis(json!({ "name": name, "text": text }), ccis)
}
