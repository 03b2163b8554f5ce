//! What B37 asks of the data groups of one caption stream.

use ccproof_model::{Channel, Findings, Rule, Time};

use crate::b24::{Body, Control, DataUnit, Op, Set, Token, drcs};
use crate::b37::{Format, MANAGEMENT_LEAD};
use crate::convert::digital;
use crate::display::{Interpreter, Page, Step};
use crate::notation::command_of;
use crate::receiver::Caption;
use crate::rules;

const MAX_MANAGEMENT_LEAD: Time = Time::from_millis(600);
/// 18 frames at 29.97 are a little over 0.6 s, and five fields a little under 0.1 s.
const SLACK: Time = Time::from_millis(1);

#[derive(Default)]
struct Language {
    page: Page,
    has_text: bool,
    shown: Time,
}

pub struct CaptionRules {
    languages: [(Interpreter, Language); 8],
    /// When management data was embedded, as far back as could lead a text.
    managed: Vec<Time>,
    /// A habit is reported once.
    habits: Vec<(&'static Rule, String)>,
}

impl CaptionRules {
    pub fn new(assumed: Option<Format>) -> Self {
        let language = |index| (Interpreter::new(index as u8 + 1, assumed), Language::default());
        Self { languages: std::array::from_fn(language), managed: Vec::new(), habits: Vec::new() }
    }

    pub fn channels(&self) -> impl Iterator<Item = (Channel, Option<String>)> {
        self.languages.iter().zip(1..).filter(|((_, own), _)| own.has_text).map(
            |((interpreter, _), number)| {
                let code = interpreter
                    .language()
                    .map(|own| own.code)
                    .filter(|code| code.iter().all(u8::is_ascii_alphabetic));
                (
                    Channel::Arib(number),
                    code.map(|code| String::from_utf8_lossy(&code).into_owned()),
                )
            },
        )
    }

    pub fn check(&mut self, caption: Caption, out: &mut dyn Findings) {
        if caption.sdid != Some(Format::Analog) {
            self.order(&caption, out);
            for habit in self.habits_of(&caption) {
                if !self.habits.contains(&habit) {
                    out.finding(habit.0.at(caption.at, &habit.1));
                    self.habits.push(habit);
                }
            }
        }
        let caption = digital(caption, &mut ());
        let mut findings = Vec::new();
        for (interpreter, language) in &mut self.languages {
            for step in interpreter.interpret(&caption, &mut findings) {
                language.has_text |=
                    matches!(step, Step::Draw { text, .. } if !text.is_whitespace());
                language.page.apply(&step);
            }
            findings.extend(language.page.take_overflow(caption.at));
        }
        // Every listed language reads the management data's units.
        findings.dedup_by(|a, b| (a.rule, &a.detail) == (b.rule, &b.detail));
        findings.into_iter().for_each(|finding| out.finding(finding));
    }

    /// The timing of 2.2.3.3(5) and Supplement 2.5.2.
    fn order(&mut self, caption: &Caption, out: &mut dyn Findings) {
        let (Some(_), now) = (caption.sdid, caption.at.time) else { return };
        self.managed.retain(|time| now - *time <= MAX_MANAGEMENT_LEAD + SLACK);
        let Some(number) = caption.group.language() else {
            if self.managed.last().is_none_or(|last| now - *last >= SLACK) {
                self.managed.push(now);
            }
            return;
        };
        let mut report = |rule: &'static Rule, detail: String| {
            out.finding(rule.at(caption.at, detail).on(Channel::Arib(number)))
        };
        if !self.managed.iter().any(|time| now - *time + SLACK >= MANAGEMENT_LEAD) {
            report(rules::MANAGEMENT_LEAD, format!("the text is embedded at {now}"));
        }
        let before =
            std::mem::replace(&mut self.languages[usize::from(number - 1)].1.shown, caption.time);
        if caption.time < before {
            report(rules::PAGE_ORDER, format!("{} is before {before}", caption.time));
        }
    }

    /// Each detail comes from a small fixed set, which bounds what is remembered.
    fn habits_of(&self, caption: &Caption) -> Vec<(&'static Rule, String)> {
        let (group, mut found) = (&caption.group, Vec::new());
        let mut add = |rule, broken: bool, detail: &str| {
            if broken
                && !found.iter().any(|(own, known)| (*own, known) == (rule, &detail.to_owned()))
            {
                found.push((rule, detail.to_owned()));
            }
        };
        let mut format =
            self.languages[usize::from(group.language().unwrap_or(1) - 1)].0.format(caption);
        if let Body::Management(languages) = &group.body {
            let listed = languages.first().map(|first| Format::of_display_format(first.format));
            format = caption.declared_format().or(listed).unwrap_or(format);
            add(rules::LANGUAGES, languages.len() > 2, "in the management data");
            let wrong_set = format == Format::Mobile && group.set_b != (languages.len() > 1);
            add(rules::MOBILE_GROUP, wrong_set, "group A is for one language and group B for two");
        }
        if let Some(ccis) = caption.ccis {
            let named = ccis.style().map(Format::of_style);
            add(rules::CCIS, named.is_none() || ccis.0[1] & 0x3F != 0x3F, "a value is undefined");
            add(
                rules::CCIS,
                named.zip(caption.sdid).is_some_and(|(a, b)| a != b),
                "it disagrees with the SDID",
            );
        }
        let mobile = format == Format::Mobile;
        let patterns = group.units.iter().filter(|unit| mobile && DataUnit::is_drcs(unit));
        for drcs::Definition { character, glyph } in patterns.filter_map(drcs::read).flatten() {
            let shape = (character.set, glyph.width, glyph.height, glyph.levels);
            add(
                rules::MOBILE_DRCS,
                shape != (Set::drcs(1), 16, 18, 2),
                "this is the first such pattern",
            );
        }
        group.tokens(format.profile(), &mut |token, _| {
            let name = match token {
                Token::Control(control) if !is_used(control, mobile) => name_of(control),
                Token::Definition => "MACRO".to_owned(),
                Token::Designation(..) if mobile => "ESC".to_owned(),
                _ => return,
            };
            add(rules::CONTROL, true, &format!("{name} in {format} captions"));
        });
        found
    }
}

/// With its parameter, if only some values are barred.
fn name_of(control: Control) -> String {
    let partly = matches!(control.op, Op::Szx | Op::Pol | Op::TimeMode);
    command_of(control)
        .filter(|_| partly)
        .map_or(control.op.name().to_owned(), |command| command.to_string())
}

/// Tables B6-1 to B6-3, and B6-6 to B6-8 for mobile captions.
fn is_used(control: Control, mobile: bool) -> bool {
    use Op::*;
    match (control.op, control.values[0]) {
        (Bel | Can | Rs | Cdc | Replace | Wmm | Macro | TimeMode, _) | (Pol, 2..) => false,
        (Ccc | Pld | Plu | Gsm | Gaa | Src | Tcc | Cfs | Mdf | Xcs, _) => false,
        (Szx, size) => !mobile && matches!(size, 1 | 4 | 5),
        (Apr, _) | (Col, 0..=15) => true,
        (op, _) => {
            !mobile
                || !(op.is_move()
                    || op.is_shift()
                    || op.is_csi()
                    || matches!(op, Ssz | Rpc | Col | Palette))
        }
    }
}
