//! A language's data groups, to steps that need no more state than the page has.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use ccproof_model::notation::hex;
use ccproof_model::{Channel, Findings, Glyph, Place, Rule};

use super::Geometry;
use crate::b24::{Body, Character, Control, DataUnit, Language, Op, Profile, Reader, Token, drcs};
use crate::b37::Format;
use crate::receiver::Caption;
use crate::rules;

/// The most DRCS patterns that a language keeps, with replaced ones that are still in use.
const MAX_PATTERNS: usize = 2048;
/// The longest side of a pattern, in dots.
const MAX_SIDE: u8 = 96;
/// The most characters and controls of a statement that are presented.
const MAX_STEPS: usize = 16_384;
const USUAL_STEPS: usize = 64;
/// The text of a DRCS character: the geta mark.
const GETA: char = '\u{3013}';

#[derive(Clone, Debug)]
pub enum Step {
    /// A statement starts, with this geometry.
    Begin(Place, Geometry),
    Draw {
        text: char,
        source: Option<Character>,
        glyph: Option<Arc<Glyph>>,
    },
    Control(Control),
}

#[derive(Debug)]
pub struct Interpreter {
    number: u8,
    /// The viewer's word on the format of captions that name none.
    assumed: Option<Format>,
    /// `None` until management data comes, and `Some(None)` if it does not list the language.
    language: Option<Option<Language>>,
    /// The geometry controls in the management data (B2).
    defaults: Vec<Control>,
    patterns: BTreeMap<Character, Arc<Glyph>>,
    /// Patterns that have been replaced, which a page or a waiting step may still hold.
    replaced: Vec<Weak<Glyph>>,
}

impl Interpreter {
    pub fn new(number: u8, assumed: Option<Format>) -> Self {
        Self {
            number,
            assumed,
            language: None,
            defaults: Vec::new(),
            patterns: BTreeMap::new(),
            replaced: Vec::new(),
        }
    }

    pub fn language(&self) -> Option<Language> {
        self.language.flatten()
    }

    pub fn pattern(&self, character: Character) -> Option<&Glyph> {
        self.patterns.get(&character).map(Arc::as_ref)
    }

    pub fn format(&self, caption: &Caption) -> Format {
        let listed = self.language().map(|language| Format::of_display_format(language.format));
        let declared = caption.declared_format().or(self.assumed);
        declared
            .filter(|format| *format == Format::Mobile)
            .or(listed)
            .or(declared)
            .unwrap_or(Format::Hd)
    }

    /// What a statement starts with, and what CS returns to.
    pub fn geometry(&self, caption: &Caption) -> Geometry {
        let format = match (self.format(caption), self.language()) {
            (Format::Hd | Format::Sd, Some(language)) => language.format,
            (format, _) => format.display_format(),
        };
        let mut geometry = Geometry::of_display_format(format.into()).unwrap_or(Geometry::HD);
        self.defaults.iter().for_each(|control| geometry.apply(*control));
        geometry
    }

    /// The steps of a statement in this language; none for any other group.
    pub fn interpret(&mut self, caption: &Caption, out: &mut dyn Findings) -> Vec<Step> {
        let (group, channel) = (&caption.group, Channel::Arib(self.number));
        let mut reported: Vec<&Rule> = Vec::new();
        let mut report = |rule: &'static Rule, detail: String| {
            if !reported.contains(&rule) {
                reported.push(rule);
                out.finding(rule.at(caption.at, detail).on(channel));
            }
        };
        match &group.body {
            Body::Management(languages) => {
                self.language =
                    Some(languages.iter().find(|own| own.number == self.number).copied());
                self.defaults.clear();
                if self.language().is_some() {
                    group.units.iter().for_each(|unit| self.other_unit(unit, &mut report));
                    group.tokens(Profile::Full, &mut |token, _| match token {
                        Token::Control(control)
                            if control.op.is_geometry() && self.defaults.len() < MAX_STEPS =>
                        {
                            self.defaults.push(control);
                        }
                        _ => {}
                    });
                }
                Vec::new()
            }
            Body::Statement(number) if *number != self.number => Vec::new(),
            Body::Statement(_) if self.language().is_some_and(|language| language.tcs != 0) => {
                report(rules::UNSUPPORTED, "the text is not in the 8-bit code".into());
                Vec::new()
            }
            Body::Statement(_) => self.statement(caption, &mut report),
        }
    }

    fn statement(
        &mut self,
        caption: &Caption,
        report: &mut dyn FnMut(&'static Rule, String),
    ) -> Vec<Step> {
        let mut steps = Vec::with_capacity(USUAL_STEPS);
        steps.push(Step::Begin(caption.at, self.geometry(caption)));
        let mut reader = Reader::new(self.format(caption).profile());
        if caption.group.link != [0, 0] {
            report(rules::UNSUPPORTED, "linked data groups are shown one by one".into());
        }
        for unit in &caption.group.units {
            if !unit.is_text() {
                self.other_unit(unit, report);
                continue;
            }
            reader.read(&unit.data, &mut |token, bytes| match token {
                _ if steps.len() > MAX_STEPS => {}
                Token::Character(character) => steps.push(self.character(character, report)),
                Token::Control(Control { op: op @ (Op::Sp | Op::Del), .. }) => {
                    let text = if op == Op::Sp { ' ' } else { '█' };
                    steps.push(Step::Draw { text, source: None, glyph: None });
                }
                Token::Control(control) if control.op.is_shift() => {}
                Token::Control(control) => steps.push(Step::Control(control)),
                Token::Undefined => report(rules::CODE, hex(&bytes[..bytes.len().min(16)])),
                _ => {}
            });
        }
        if steps.len() > MAX_STEPS {
            report(rules::LIMIT, format!("a statement has {MAX_STEPS} codes or more"));
        }
        if self.language == Some(None) && steps.iter().any(|step| matches!(step, Step::Draw { .. }))
        {
            report(rules::LANGUAGE, format!("language {}", self.number));
        }
        steps
    }

    #[inline]
    fn character(
        &self,
        character: Character,
        report: &mut dyn FnMut(&'static Rule, String),
    ) -> Step {
        let name = || format!("code {:x} of set {:02x}", character.code, character.set.last);
        let glyph = self.patterns.get(&character).cloned();
        let text = if character.set.is_drcs() {
            if glyph.is_none() {
                report(rules::DRCS_UNDEFINED, name());
            }
            GETA
        } else {
            character.to_char().unwrap_or_else(|| {
                report(rules::CHARACTER, name());
                char::REPLACEMENT_CHARACTER
            })
        };
        Step::Draw { text, source: Some(character), glyph }
    }

    fn other_unit(&mut self, unit: &DataUnit, report: &mut dyn FnMut(&'static Rule, String)) {
        if !unit.is_drcs() {
            if !unit.is_text() {
                report(rules::UNSUPPORTED, format!("data unit {:02x}", unit.parameter));
            }
            return;
        }
        let Some(definitions) = drcs::read(unit) else {
            return report(rules::DRCS, "a code is undefined or a pattern is cut short".into());
        };
        for drcs::Definition { character, glyph } in definitions {
            let is_free =
                self.patterns.get(&character).is_some_and(|old| Arc::strong_count(old) == 1);
            if !is_free && self.patterns.len() + self.replaced.len() >= MAX_PATTERNS {
                self.replaced.retain(|old| old.strong_count() > 0);
            }
            let full = !is_free && self.patterns.len() + self.replaced.len() >= MAX_PATTERNS;
            if full || glyph.width.max(glyph.height) > MAX_SIDE {
                report(
                    rules::LIMIT,
                    format!("over {MAX_PATTERNS} DRCS patterns, or {MAX_SIDE} dots a side"),
                );
            } else {
                let old = self.patterns.insert(character, Arc::new(glyph));
                self.replaced.extend(old.filter(|_| !is_free).as_ref().map(Arc::downgrade));
            }
        }
    }
}
