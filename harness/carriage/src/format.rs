//! The formats by name, and what each can hold.

use ccproof_model::{Channel, Field, Standard, keywords, text};

use crate::{arib, cc_data, cdp, line21, mcc, mpeg, pcap, rcwt, scc, textual};

/// How much of a file's start [`Format::detect`] wants.
pub const HEAD_LEN: usize = 1 << 16;
/// Room for MCC's notice in UTF-16.
const TEXT_HEAD_LEN: usize = 1 << 13;

keywords! {
    pub enum Format {
        Scc = "scc",
        Mcc = "mcc",
        Cdp = "cdp",
        CdpSerial = "cdp-serial",
        CcData = "cc-data",
        Rcwt = "rcwt",
        Y4m = "y4m",
        Pcap = "pcap",
        B37 = "b37",
        B37Hex = "b37-hex",
        Pes = "pes",
        Es = "es",
        Ts = "ts",
        TsH264 = "ts-h264",
        St2038 = "st2038",
        TsArib = "ts-arib",
        Mp4 = "mp4",
        Fmp4 = "fmp4",
        M2v = "m2v",
        Ps = "ps",
    }
}

impl Format {
    /// Without the dot. Formats that share a container share its extension.
    pub fn extension(self) -> &'static str {
        match self {
            Self::CdpSerial => "cdps",
            Self::CcData => "ccdata",
            Self::B37Hex => "hex",
            Self::TsH264 | Self::St2038 | Self::TsArib => "ts",
            Self::Fmp4 => "mp4",
            Self::Ps => "mpg",
            _ => self.name(),
        }
    }

    /// The first format with this extension or this name, in either letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "bin" => Some(Self::Rcwt),
            "pcapng" => Some(Self::Pcap),
            "m2t" | "m2ts" | "mts" | "trp" => Some(Self::Ts),
            "m4v" | "mov" => Some(Self::Mp4),
            "m4s" => Some(Self::Fmp4),
            "mpeg" | "vob" => Some(Self::Ps),
            other => {
                let named = |format: &Self| format.extension() == other || format.name() == other;
                Self::ALL.iter().copied().find(named)
            }
        }
    }

    pub fn can_write(self) -> bool {
        self != Self::Pcap
    }

    /// Whether the channel survives in this format with the default settings. SCC holds field 2
    /// in place of field 1 when the setting `field` is 2.
    pub fn holds(self, channel: Channel) -> bool {
        let standard = channel.standard();
        match self {
            Self::St2038 | Self::Pcap => true,
            Self::Scc => standard == Standard::Cea608 && channel.field() != Some(Field::Two),
            Self::Y4m => standard == Standard::Cea608,
            Self::B37 | Self::B37Hex => standard == Standard::Arib,
            Self::Pes | Self::Es | Self::TsArib => matches!(channel, Channel::Arib(_)),
            Self::Mcc | Self::Cdp | Self::CdpSerial | Self::Ts | Self::TsH264 => {
                standard != Standard::Arib
            }
            Self::CcData | Self::Rcwt | Self::Mp4 | Self::Fmp4 | Self::M2v | Self::Ps => {
                standard != Standard::Arib && channel != Channel::Directory
            }
        }
    }

    /// ARIB captions travel as `Payload::Ancillary`, not as `Payload::Pes`.
    pub fn takes_b37_packets(self) -> bool {
        matches!(self, Self::B37 | Self::B37Hex | Self::St2038 | Self::Pcap)
    }

    /// Each `cc_data` unit that is read is one whole picture's, padding included.
    pub fn is_frame_based(self) -> bool {
        !matches!(self, Self::Scc | Self::Rcwt | Self::Y4m) && self.holds(Channel::Service(1))
    }

    /// Recognises a file by its first [`HEAD_LEN`] bytes.
    pub fn detect(head: &[u8]) -> Option<Self> {
        // Signatures come first, and formats known only by their rhythm last.
        let is = |format, found: bool| found.then_some(format);
        is(Self::Rcwt, rcwt::detect(head))
            .or_else(|| is(Self::Y4m, line21::detect(head)))
            .or_else(|| is(Self::Pcap, pcap::detect(head)))
            .or_else(|| Self::detect_text(head))
            .or_else(|| arib::pes::detect_start(head))
            .or_else(|| mpeg::detect(head))
            .or_else(|| cdp::detect(head))
            .or_else(|| is(Self::Es, arib::pes::detect_cut(head)))
            .or_else(|| is(Self::B37, arib::words::detect(head)))
            .or_else(|| is(Self::CcData, cc_data::detect(head)))
    }

    fn detect_text(head: &[u8]) -> Option<Self> {
        let text = text::decode(&head[..head.len().min(TEXT_HEAD_LEN)]).ok()?;
        let lines = text.lines().map(textual::trim);
        let mut telling = lines.filter(|line| !line.is_empty() && !line.starts_with("//")).take(8);
        let by_line = telling.find_map(|line| {
            let mcc = mcc::detect(line).then_some(Self::Mcc);
            mcc.or_else(|| scc::detect(line).then_some(Self::Scc))
        });
        by_line.or_else(|| arib::words::detect_hex(&text).then_some(Self::B37Hex))
    }
}
