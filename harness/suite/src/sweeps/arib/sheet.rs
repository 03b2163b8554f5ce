//! The text of one case with many points.

use std::fmt::Display;

use ccproof_model::notation::hex;

use crate::stream::SETTLE_FRAMES;

/// Frames from a checkpoint to the next point's data.
const REST: u64 = 4;
/// Frames from a point's data to its checkpoint, with room for a page of several packets.
const SETTLE: u64 = SETTLE_FRAMES + 4;

/// An empty page in the style of the Supplement's Table 3-1.
pub(super) const HD_PAGE: &str = "CS SWF 7 SDF 620 480 SDP 170 30 SSM 36 36 SHS 4 SVS 24";

pub(super) struct Sheet {
    header: String,
    body: String,
}

impl Sheet {
    /// A case about the screens of the first language.
    pub fn screens(id: impl Display, says: impl Display, checks: &str, needs: &str) -> Self {
        Self::on("ARIB1", id, says, checks, needs)
    }

    /// A case about a packet receiver's records.
    pub fn packets(id: impl Display, says: impl Display, checks: &str, needs: &str) -> Self {
        Self::on("B37", id, says, checks, needs)
    }

    fn on(channel: &str, id: impl Display, says: impl Display, checks: &str, needs: &str) -> Self {
        let needs: Vec<_> = needs.split(' ').map(|id| format!("arib.{id}")).collect();
        let header = format!(
            "case    arib.{id}\nsays    {says}\nchecks  {checks}\nneeds   {}\nchannel {channel}\n",
            needs.join(" ")
        );
        Self { header, body: String::new() }
    }

    pub fn with(mut self, header_line: impl Display) -> Self {
        self.header += &format!("{header_line}\n");
        self
    }

    pub fn send(&mut self, line: impl Display) {
        self.body += &format!("@+{REST} {line}\n");
    }

    pub fn expect(&mut self, after: u64, point: impl Display, screen: impl Display) {
        self.body += &format!("@+{after} expect point=\"{point}\" {screen}\n");
    }

    /// Sends a line, and checks the result once it has settled.
    pub fn point(&mut self, point: impl Display, line: impl Display, screen: impl Display) {
        self.send(line);
        self.expect(SETTLE, point, screen);
    }

    /// A point that writes one row, from 170,210 on a new page.
    pub fn row(&mut self, point: impl Display, content: impl Display, text: impl Display) {
        self.point(point, format_args!("{HD_PAGE} APS 3 0 {content}"), format_args!("\"{text}\""));
    }

    /// Gives the last checkpoint another conforming result, under a name from a `permits` line.
    pub fn or(&mut self, name: &str, screen: impl Display) {
        self.body += &format!("or {name} {screen}\n");
    }

    pub fn finish(self) -> String {
        format!("{}{}\n", self.header, self.body)
    }
}

/// Bytes of caption text, in the notation of cases.
pub(super) fn raw(bytes: &[u8]) -> String {
    format!("<{}>", hex(bytes))
}
