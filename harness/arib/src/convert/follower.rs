//! Rewrites a statement's text while following the pen in both the old text and the new.

use ccproof_model::Place;

use crate::b24::{Character, Control, DataUnit, Op, Profile, Reader, Set, Token, Writer};
use crate::display::{Geometry, Layout, Page, Step};

pub struct Follower {
    reader: Reader,
    /// A single shift that waits for its character.
    shift: Vec<u8>,
    source: Page,
    target: Page,
    writer: Writer,
    /// The pens may have parted since the last character.
    moved: bool,
}

/// The rules of one conversion.
pub trait Rewrite {
    /// What the new text has in place of a control that moves or styles.
    fn control(&mut self, control: Control, follower: &mut Follower);

    /// Brings the new text's geometry up to date, before anything that depends on it.
    fn prepare(&mut self, follower: &mut Follower);

    /// Puts the new text's pen where the old one's belongs.
    fn place(&mut self, follower: &mut Follower);

    fn character(&mut self, character: Character) -> Character {
        character
    }
}

impl Follower {
    pub fn new(profile: Profile, source: Geometry, target: Geometry) -> Self {
        let [source, target] = [source, target].map(|geometry| {
            let mut page = Page::default();
            page.apply(&Step::Begin(Place::default(), geometry));
            page
        });
        let (reader, writer) = (Reader::new(profile), Writer::new(Profile::Full));
        Self { reader, shift: Vec::new(), source, target, writer, moved: true }
    }

    pub fn source(&self) -> &Layout {
        &self.source.layout
    }

    pub fn target(&self) -> &Layout {
        &self.target.layout
    }

    /// Moves the old text's pen, where its format has a rule that digital captions lack.
    pub fn steer_source(&mut self, control: Control) {
        self.source.apply(&Step::Control(control));
    }

    pub fn put(&mut self, control: impl Into<Control>) {
        let control = control.into();
        self.writer.control(control);
        self.target.apply(&Step::Control(control));
    }

    /// Sends SDF, SDP, SHS, SVS and SSM in the order of Table B7-7: all, or those that differ.
    pub fn put_geometry(&mut self, geometry: Geometry, all: bool) {
        let controls = |Geometry { area, origin, spacing, font, .. }: Geometry| {
            [
                Op::Sdf.with(&area),
                Op::Sdp.with(&origin),
                Op::Shs.with(&spacing[..1]),
                Op::Svs.with(&spacing[1..]),
                Op::Ssm.with(&font),
            ]
        };
        let now = controls(self.target().geometry);
        for control in
            controls(geometry).into_iter().filter(|control| all || !now.contains(control))
        {
            self.put(control);
        }
    }

    /// Shifts, designations and characters keep their bytes. The stream's own macros are spelt
    /// out, and undefined codes are left out.
    pub fn text_unit(&mut self, bytes: &[u8], rewrite: &mut dyn Rewrite) -> DataUnit {
        let mut reader = self.reader.clone();
        reader.read(bytes, &mut |token, bytes| {
            // The caller refuses a group that has grown so long.
            if self.writer.bytes.len() <= 0xFFFF {
                self.token(token, bytes, rewrite);
            }
        });
        self.reader = reader;
        DataUnit::text(std::mem::take(&mut self.writer.bytes))
    }

    fn token(&mut self, token: Token, bytes: &[u8], rewrite: &mut dyn Rewrite) {
        match token {
            Token::Control(Control { op: Op::Ss2 | Op::Ss3, .. }) => self.shift = bytes.to_vec(),
            Token::Control(Control { op: op @ (Op::Sp | Op::Del), .. }) => {
                self.draw(None, rewrite);
                self.writer.control(op);
            }
            Token::Control(control) if control.op.is_shift() => self.writer.raw(bytes),
            Token::Control(control) => {
                if control.op.is_move() {
                    rewrite.prepare(self);
                } else if control.op == Op::Rpc {
                    // Nothing may come between RPC and its character.
                    self.settle(rewrite);
                }
                self.moved |=
                    control.op.is_move() || control.op.is_geometry() || control.op.is_size();
                self.source.apply(&Step::Control(control));
                rewrite.control(control, self);
            }
            Token::Character(character) => {
                self.draw(Some(character), rewrite);
                let bytes = [&std::mem::take(&mut self.shift), bytes].concat();
                self.writer.character_as(rewrite.character(character), &bytes);
            }
            Token::DefaultMacro(code) => {
                self.shift.clear();
                self.writer
                    .character_as(Character { set: Set::MACRO, code: code.into() }, &[0x1D, code]);
            }
            Token::Designation(..) => self.writer.raw(bytes),
            Token::Call | Token::Undefined => self.shift.clear(),
            Token::Definition | Token::Return => {}
        }
    }

    /// Makes the new text ready for a character.
    fn settle(&mut self, rewrite: &mut dyn Rewrite) {
        rewrite.prepare(self);
        if std::mem::take(&mut self.moved) || self.source().wrapped || self.target().wrapped {
            rewrite.place(self);
        }
    }

    fn draw(&mut self, source: Option<Character>, rewrite: &mut dyn Rewrite) {
        self.settle(rewrite);
        let step = Step::Draw { text: ' ', source, glyph: None };
        self.source.apply(&step);
        self.target.apply(&step);
    }

    /// Sends ACPS if the new text's pen is more than a dot from `point`.
    pub fn move_to(&mut self, point: [i32; 2]) {
        let now = self.target().point();
        if (0..2).any(|axis| (point[axis] - now[axis]).abs() > 1) {
            let above = i32::from(!self.target().geometry.vertical);
            self.put(
                Op::Acps.with(&[point[0], point[1] - above].map(|dots| dots.clamp(0, 9999) as u16)),
            );
        }
    }
}

/// `value * numerator / denominator`, to the nearest.
pub fn scale(value: i32, numerator: i32, denominator: i32) -> i32 {
    (f64::from(value) * f64::from(numerator) / f64::from(denominator.max(1))).round() as i32
}

/// Where a point of one geometry lies in another whose area starts at `origin`, cell for cell.
pub fn carry(point: [i32; 2], from: &Geometry, to: &Geometry, origin: [i32; 2]) -> [i32; 2] {
    [0, 1].map(|axis| {
        origin[axis]
            + scale(
                point[axis] - i32::from(from.origin[axis]),
                to.pitch()[axis],
                from.pitch()[axis],
            )
    })
}
