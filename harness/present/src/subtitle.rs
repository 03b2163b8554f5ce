//! The subtitle formats, and how to tell them apart.

use ccproof_model::{keywords, text};

use crate::read::is_timing;

/// How much of a file `detect` looks at, in bytes.
const HEAD: usize = 8192;

keywords! {
    pub enum Subtitle {
        Srt = "srt",
        Vtt = "vtt",
        Ttml = "ttml",
        Ass = "ass",
    }
}

impl Subtitle {
    /// The format of a file that starts with `head`, in any encoding.
    pub fn detect(head: &[u8]) -> Option<Self> {
        let text = text::decode(&head[..head.len().min(HEAD)]).ok()?;
        let text = text.trim_start();
        let starts_with =
            |word: &str| text.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
        let is_root = |tag: &str| {
            let name = tag.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or("");
            name.rsplit(':').next() == Some("tt")
        };
        if starts_with("WEBVTT") {
            Some(Self::Vtt)
        } else if starts_with("[Script Info]") || starts_with("[Events]") {
            Some(Self::Ass)
        } else if starts_with("<") && text.split('<').any(is_root) {
            Some(Self::Ttml)
        } else {
            let mut lines = text.lines().filter(|line| !line.trim().is_empty()).take(8);
            lines.any(is_timing).then_some(Self::Srt)
        }
    }

    /// From an extension without its dot, in either case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "webvtt" => Some(Self::Vtt),
            "dfxp" | "imsc" | "xml" => Some(Self::Ttml),
            "ssa" => Some(Self::Ass),
            other => other.parse().ok(),
        }
    }

    pub const fn can_write(self) -> bool {
        !matches!(self, Self::Ass)
    }
}
