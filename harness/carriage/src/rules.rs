//! What can be wrong with a carrier outside `mpeg`. A format with no public standard has the
//! clause `ccproof:formats`, for docs/formats.md.

ccproof_model::rules! {
    CANNOT_HOLD = "carrier.cannot-hold", "ccproof:formats", Warning,
        "The output's format cannot hold some of the caption data";
    RETIMED = "carrier.retimed", "ccproof:formats", Note,
        "The output's format cannot keep the times of some of the caption data";
    SYNC = "carrier.sync", "ccproof:formats", Error,
        "Bytes that belong to no packet were skipped";
    TRUNCATED = "carrier.truncated", "ccproof:formats", Warning,
        "A packet is cut short";
    TIME_ORDER = "carrier.time-order", "ccproof:formats", Warning,
        "Time runs backwards";
    SYNTAX = "carrier.syntax", "ccproof:formats", Error,
        "Part of a text file cannot be read";
    HEADER = "carrier.header", "ccproof:formats", Warning,
        "The file's header is missing, incomplete or at odds with its content";
    TIME_CODE = "carrier.time-code", "ccproof:formats", Warning,
        "A time code names a frame that does not exist at the file's rate";

    SCC_OVERLAP = "scc.overlap", "ccproof:formats", Warning,
        "A line starts before the line above has been sent";
    SCC_RATE = "scc.rate", "ccproof:formats", Warning,
        "The time codes seem to count another frame rate";
    SCC_FIELD = "scc.field", "ccproof:formats", Warning,
        "A file that is read as field 1 holds the codes of field 2";

    ANC_LENGTH = "anc.length", "st291:data-count", Error,
        "An ancillary packet's length differs from its data count";
    ANC_PARITY = "anc.parity", "st291:parity", Error,
        "A word of an ancillary packet has wrong parity bits";
    ANC_CHECKSUM = "anc.checksum", "st291:checksum", Error,
        "An ancillary packet's checksum is wrong";
    ANC_TWO_SOURCES = "anc.two-sources", "st334:608", Note,
        "CDPs and 608 packets both carry a field of line 21";

    RTP_SEQUENCE = "rtp.sequence-gap", "rfc8331:2.1", Warning,
        "RTP packets are lost, repeated or out of order";
    RTP_HEADER = "rtp.payload-header", "rfc8331:2.1", Error,
        "An RTP payload's header does not describe the payload";
    RTP_OTHER_STREAM = "rtp.other-stream", "ccproof:formats", Note,
        "The capture holds another stream with captions";

    CDP_IDENTIFIER = "cdp.identifier", "708:11.2.2", Error,
        "A CDP does not begin with 96 69";
    CDP_LENGTH = "cdp.length", "708:11.2.2", Error,
        "cdp_length is not the length of the packet";
    CDP_FRAME_RATE = "cdp.frame-rate", "708:11.2.2", Error,
        "cdp_frame_rate is forbidden or reserved";
    CDP_RATE_CHANGE = "cdp.rate-change", "708:11.1.1", Note,
        "The frame rate changes";
    CDP_RESERVED = "cdp.reserved-bits", "708:11.2", Error,
        "Reserved or marker bits have the wrong value";
    CDP_SECTION_FLAGS = "cdp.section-flags", "708:11.2.2", Error,
        "The header's flags do not name the sections that are present";
    CDP_INACTIVE = "cdp.inactive", "708:11.2.2", Error,
        "caption_service_active is clear in a packet that carries captions";
    CDP_SEQUENCE = "cdp.sequence-gap", "708:11.2.2", Error,
        "The sequence counter is not one more than the last";
    CDP_SECTION_ORDER = "cdp.section-order", "708:11.2.1", Error,
        "A section is repeated or out of order";
    CDP_SECTION_ID = "cdp.section-id", "708:11.2.7", Error,
        "A section's id is neither defined nor in the range for future sections";
    CDP_TIME_CODE = "cdp.time-code", "708:11.2.3", Error,
        "The time code is not a valid one";
    CDP_TIME_CODE_JUMP = "cdp.time-code-jump", "708:11.1.2", Note,
        "The time code is not one frame after the last";
    CDP_CC_COUNT = "cdp.cc-count", "708:11.2.4", Error,
        "cc_count is not the one for the frame rate";
    CDP_SERVICE_FLAGS = "cdp.service-flags", "708:11.2.5", Error,
        "The start, change and complete bits differ between header and section";
    CDP_SERVICE_NUMBER = "cdp.service-number", "708:11.2.5", Error,
        "caption_service_number is over 16, or differs from its entry's";
    CDP_SERVICE_SET = "cdp.service-set", "708:11.2.5", Error,
        "A set of service information lacks its start or its end, or has over 16 entries";
    CDP_SERVICE_CHANGE = "cdp.service-change", "708:11.2.5.1", Error,
        "svc_info_change does not say whether the set has changed";
    CDP_FOOTER = "cdp.footer", "708:11.2.6", Error,
        "The footer, or its checksum byte, is missing";
    CDP_FOOTER_COUNTER = "cdp.footer-counter", "708:11.2.6", Error,
        "The footer's sequence counter differs from the header's";
    CDP_CHECKSUM = "cdp.checksum", "708:11.2.6", Error,
        "The packet's bytes do not sum to zero";
    CDP_SERIAL_SYNC = "cdp.serial-sync", "708:11.3.2", Error,
        "A CDP on the serial interface does not follow four null bytes";

    LINE21_WAVEFORM = "line21.waveform", "608:5.2", Warning,
        "The waveform is outside the bounds that a decoder is asked to accept";
    LINE21_FIELD_1 = "line21.field-1-missing", "608:5.2", Error,
        "Field 2 carries data while field 1 has no clock run-in";
}
