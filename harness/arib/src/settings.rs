//! The names of the settings.

pub const LENIENT: &str = "lenient";
pub const FORMAT: &str = "caption-format";
pub const SUPERIMPOSE: &str = "superimpose";

/// Each setting's name and a line of help.
pub const SETTINGS: &[(&str, &str)] = &[
    (
        LENIENT,
        "Keep a B37 page with a bad checksum, format identifier or continuity index if its CRC holds",
    ),
    (
        FORMAT,
        "hd, sd, mobile or analog: the ARIB captions to read, or the format of those that name none",
    ),
    (SUPERIMPOSE, "Read ARIB superimposed text in place of captions"),
];
