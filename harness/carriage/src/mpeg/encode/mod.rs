//! Real, decodable video around caption data: flat pictures, or a slate.

mod canvas;
mod h264;
mod mpeg2;
mod user_data;
mod writer;

use ccproof_model::{Error, Payload, Time, Triplet};

pub use h264::parameter_sets;
pub use writer::VideoWriter;

pub use canvas::Canvas;

/// One coded picture. Times are in 90 kHz ticks.
pub struct Coded<'a> {
    /// With start codes; in MP4, with the length of each NAL unit.
    pub bytes: &'a [u8],
    pub frame: u64,
    pub is_key: bool,
    pub pts: u64,
    pub dts: u64,
    /// The system clock when the picture is sent.
    pub clock: u64,
}

pub trait Container {
    /// Takes pictures in the order in which they are coded.
    fn picture(&mut self, picture: &Coded<'_>) -> Result<(), Error>;

    /// Whether the container has a place for this, outside the pictures.
    fn holds(&self, _payload: &Payload<'_>) -> bool {
        false
    }

    /// Takes what it [holds](Self::holds), ahead of the picture of the same time.
    fn beside(&mut self, _time: Time, _payload: &Payload<'_>) -> Result<(), Error> {
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    I,
    P,
    B,
}

/// All that a codec needs to code one picture of a closed group.
struct Plan<'a> {
    kind: Kind,
    frame: u64,
    /// Its place in the group, in display order.
    index: usize,
    /// Reference pictures coded so far in the group.
    references: u32,
    /// The caption data of each picture of the group.
    group: &'a [Vec<Triplet>],
    canvas: &'a Canvas,
    /// The pictures that it is predicted from.
    before: &'a Canvas,
    after: &'a Canvas,
}

impl Plan<'_> {
    /// Whether prediction cannot give this macroblock.
    fn is_intra(&self, x: u32, y: u32) -> bool {
        let blocks = self.canvas.macroblock(x, y);
        self.kind == Kind::I
            || blocks != self.before.macroblock(x, y)
            || self.kind == Kind::B && blocks != self.after.macroblock(x, y)
    }
}
