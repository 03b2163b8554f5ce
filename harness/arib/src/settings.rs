//! The names of the settings.

pub const LENIENT: &str = "lenient";
pub const FORMAT: &str = "caption-format";
pub const SUPERIMPOSE: &str = "superimpose";
pub const CONVERT: &str = "convert";
pub const CONVERT_LANGUAGE: &str = "convert-language";
pub const DRCS_MODE: &str = "drcs-mode";
pub const SEND_MODE: &str = "send-mode";
pub const DISPLAY_TIMING: &str = "display-timing";
pub const ECC: &str = "ecc";
pub const DUMMIES: &str = "dummies";
pub const ERRORS: &str = "errors";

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
    (
        CONVERT,
        "A conversion of B37's Supplement, such as hd-to-sd, sd-to-hd-4x3, analog-to-hd or hd-to-mobile",
    ),
    (CONVERT_LANGUAGE, "1-8: the language that a conversion to analog captions keeps"),
    (DRCS_MODE, "a or b: the DRCS conversion mode, unless CCIS names one"),
    (SEND_MODE, "sequential, buffer or advance: when B37 packets are embedded"),
    (DISPLAY_TIMING, "pts or time: how B37 packets give their timing correction"),
    (ECC, "no writes B37 packets without ECC"),
    (DUMMIES, "no writes no B37 dummy packets"),
    (ERRORS, "Damage this many words of every B37 packet that is written"),
];
