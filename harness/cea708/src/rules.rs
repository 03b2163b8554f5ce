//! What a stream can get wrong, from the transport layer up.

ccproof_model::rules! {
    CC_COUNT = "708.cc-count", "708:4.4.2", Error,
        "A picture's cc_count does not match the time for which it is shown";
    CC_DATA_MISSING = "708.cc-data-missing", "708:4.2", Warning,
        "Pictures carry no cc_data, though the channel is meant to be continuous";
    MARKER_BITS = "708.marker-bits", "708:4.4.3", Warning,
        "The marker bits of a cc_data entry are not all ones";
    LINE21_ORDER = "708.line21-order", "708:4.4.2", Error,
        "A line 21 pair comes after DTVCC data in its picture";
    LINE21_COUNT = "708.line21-count", "708:4.4.2", Error,
        "A picture holds more line 21 pairs than Table 3 gives it";
    LINE21_RATE = "708.line21-rate", "708:4.4.2", Error,
        "A line 21 field carries more than 30 pairs a second";
    LINE21_ALTERNATION = "708.line21-alternation", "708:4.4.2", Warning,
        "The two line 21 fields do not take turns";
    CHANNEL_BANDWIDTH = "708.channel-bandwidth", "708:4.1", Error,
        "The transport channel carries more than 9600 bits a second";
    TOO_MANY_SERVICES = "708.too-many-services", "708:4.5.1", Error,
        "More than 16 services are present at once";
    SERVICE_UNLISTED = "708.service-unlisted", "708:4.5.1", Error,
        "A service carries data but is not in the caption service directory";
    DIRECTORY_ENTRY = "708.directory-entry", "708:4.5.1", Error,
        "The caption service directory lists a service twice, or lists service 0";

    SEQUENCE_GAP = "708.sequence-gap", "708:5", Error,
        "A packet's sequence number is out of turn, which resets every service";
    PACKET_SHORT = "708.packet-short", "708:5", Error,
        "A packet ends before the size that it declares";
    DATA_OUTSIDE_PACKET = "708.data-outside-packet", "708:4.4.1", Error,
        "Packet data arrives when no packet is open";
    CUT_OFF = "708.cut-off", "708:4.4.1", Note,
        "The stream starts or ends inside a packet";

    BLOCK_OVERRUN = "708.block-overrun", "708:6.2.5", Error,
        "A service block runs past the end of its packet";
    BLOCK_EMPTY = "708.block-empty", "708:6.2.1", Warning,
        "A service block declares no bytes";
    SERVICE_ZERO = "708.service-zero", "708:6.2.1", Error,
        "A service block is for service 0, which is reserved";
    EXTENDED_HEADER = "708.extended-header", "708:6.2.2", Error,
        "An extended block header names a service below 7, or its fill bits are not zero";
    DATA_AFTER_NULL = "708.data-after-null-block", "708:6.2.3", Warning,
        "A packet holds something other than zeros after its null block header";
    SERVICE_BANDWIDTH = "708.service-bandwidth", "708:9.1", Error,
        "One service carries more than 300 bytes in a second";

    COMMAND_SPLIT = "708.command-split", "708:6.2.4", Note,
        "A command continues in another service block, and some decoders drop it";
    COMMAND_TRUNCATED = "708.command-truncated", "708:7.3", Error,
        "The last bytes of a command never arrive";
    RESERVED_CODE = "708.reserved-code", "708:7.3", Note,
        "A code that has no meaning yet is skipped by its length";
    WIDE_SET = "708.p16-set", "708:7.2", Note,
        "P16 codes are read as Unicode, but look like another character set";
    UNASSIGNED_CHARACTER = "708.unassigned-character", "708:7.3", Warning,
        "A code in G2, G3 or the 16-bit set names no character";
    SEGMENT_ORDER = "708.c3-segment-order", "708:7.4.8", Error,
        "The segments of a variable-length command are out of order";
    RESERVED_VALUE = "708.reserved-value", "708:8.10.5", Error,
        "A command has an undefined value in a field, or a one in a bit that is fixed at zero";
    PARAMETER_RANGE = "708.parameter-range", "708:8.10.5", Error,
        "A command's parameter is outside its range";

    NO_WINDOW = "708.no-window", "708:8.10.5", Error,
        "Text or a pen or attribute command arrives when there is no current window";
    UNDEFINED_WINDOW = "708.undefined-window", "708:8.10.5", Error,
        "SetCurrentWindow names a window that is not defined";
    WINDOW_TOO_LARGE = "708.window-too-large", "79.102:(e)(4)", Error,
        "A window is larger than the safe-title area, and is disregarded";
    WINDOW_WIDE = "708.window-wide", "708:8.4.6", Warning,
        "A window has more than 32 columns";
    WINDOW_OUTSIDE = "708.window-outside-safe-area", "708:9.21", Warning,
        "A window reaches outside the safe-title area, and is moved in";
    DIRECTIONS = "708.print-scroll-directions", "708:8.4.9.2", Error,
        "A window prints and scrolls along the same axis";
    TEXT_OUTSIDE = "708.text-outside-window", "708:8.4", Error,
        "Text is written beyond the edge of its window";
    TEXT_CROPPED = "708.text-cropped", "708:8.4", Note,
        "A window is made smaller than the text in it";
    JUSTIFY_CLEARS = "708.justification-clears", "708:9.10.1", Warning,
        "A change of justification erases text that has not been shown";
    TEXT_UNTERMINATED = "708.text-unterminated", "708:8.6", Error,
        "A service's last text is followed by neither a command nor ETX";
    MINIMUM_DECODER = "708.exceeds-minimum-decoder", "708:9.6", Note,
        "More than four windows or four rows of text are on show, and a minimum decoder may drop some";
    BUFFER_FULL = "708.buffer-full", "708:8.9.1", Note,
        "The service input buffer fills, which ends a Delay early";
    DELAY_OVERRUN = "708.delay-overrun", "708:9.22", Warning,
        "More than 128 bytes are sent before a Delay expires";

    CAPTION_LATE = "708.caption-late", "708:9.1", Warning,
        "The service's bandwidth cannot bring a caption to the screen on time";
    CHARACTER_UNAVAILABLE = "708.character-unavailable", "708:7.1", Warning,
        "A character is not in G0, G1, G2 or G3";
    STYLE_UNAVAILABLE = "708.style-unavailable", "708:8.5", Warning,
        "A pen cannot have this colour or attribute";
    REFRAME_LATE = "708.reframe-late", "708:11.1.1", Warning,
        "Caption data arrives faster than the new frame rate carries it, and is delayed";
}
