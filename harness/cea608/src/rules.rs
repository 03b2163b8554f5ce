//! What a line 21 stream, or a request to an encoder, can get wrong.

ccproof_model::rules! {
    PARITY = "608.parity", "608:5.3", Error, "A byte does not have odd parity";
    UNASSIGNED_CODE = "608.unassigned-code", "79.101:(i)(1)", Warning, "A control pair has no function, and is ignored";
    MISALIGNED_CODE = "608.misaligned-code", "608:D.2", Error, "A non-printing byte is the second of its pair";
    XDS_ON_FIELD_1 = "608.xds-on-field-1", "608:D.2", Error, "Field 1 holds a byte from 0x01 to 0x0F, which only XDS uses";
    FIELD_REVERSAL = "608.field-reversal", "608:C.17", Error, "Field 1 holds a command in its field 2 form, as when the fields have been swapped";
    FIELD_2_CODE = "608.field-2-code", "608:8.4", Error, "Field 2 holds a command in its field 1 form";
    FIELD_1_MISSING = "608.field-1-missing", "608:8.2", Error, "Field 2 carries data while field 1 has no signal";
    CODE_NOT_DOUBLED = "608.code-not-doubled", "608:D.2", Warning, "A control code on field 1 is not sent twice";
    SPLIT_REPEAT = "608.split-repeat", "79.101:(i)(4)", Warning, "A null pair parts two copies of a code in neighbouring frames, so both act";
    SIGNAL_LOSS = "608.signal-loss", "608:C.21", Warning, "Valid data stops for long enough that a decoder erases its memory";
    NO_CHANNEL = "608.no-channel", "608:B.8", Warning, "Characters arrive before any control code has named their channel";
    NO_STYLE = "608.no-style", "608:B.8", Warning, "Caption text arrives before any command has chosen a style";
    NO_RESUME = "608.no-resume", "608:B.8", Warning, "A service carries on after an interruption without a command that names its mode";
    COLUMN_OVERFLOW = "608.column-overflow", "608:C.13", Warning, "A row runs past column 32";
    BACKSPACE_COLUMN_32 = "608.backspace-column-32", "608:B.12", Warning, "Backspace arrives while column 32 is filled, and decoders differ on whether to erase it";
    EXTENDED_COLUMN_32 = "608.extended-column-32", "608:6.4.2", Error, "An extended character is meant for column 32, and lands in column 31";
    STAND_IN_MISSING = "608.stand-in-missing", "608:6.4.2", Error, "An extended character does not follow a standard one for it to replace";
    BACKGROUND_SPACE = "608.background-space", "608:6.2", Warning, "A background code does not follow a space";
    FOREGROUND_SPACE = "608.foreground-space", "608:6.2", Error, "A black foreground code does not follow a space";
    BLACK_ON_BLACK = "608.black-on-black", "608:6.2", Error, "Black characters are written on a black background";
    FIFTH_ROW = "608.fifth-row", "608:B.7", Error, "A caption has more than four rows";
    BASE_ROW = "608.base-row", "608:B.5", Warning, "The base row is too near the top for the roll-up depth";
    EARLY_LOAD = "608.early-load", "608:B.8.3", Warning, "A pop-on caption is loaded more than 15 seconds before it is shown";
    CAPTION_NOT_SHOWN = "608.caption-not-shown", "79.101:(f)(2)(v)", Note, "A caption is loaded and never shown";
    SPECIAL_ASSIGNMENT = "608.special-assignment", "608:6.3", Warning, "A code selects a character set that North American decoders do not have";
    TEXT_BURST = "608.text-burst", "608:E.7.2", Warning, "Text holds field 2 for more than 40 bytes at a stretch";

    XDS_CHECKSUM = "608.xds-checksum", "608:8.6.3", Error, "An XDS packet's checksum is wrong, and the packet is dropped";
    XDS_TOO_LONG = "608.xds-too-long", "608:8.6.6", Error, "An XDS packet has more than 32 informational characters, and is dropped";
    XDS_CHARACTER = "608.xds-character", "608:8.6.1", Error, "An XDS packet has a type of 0 or an informational character from 0x01 to 0x1F, and is dropped";
    XDS_NO_START = "608.xds-no-start", "608:9.2", Error, "An XDS Continue or End code belongs to no packet";
    XDS_REPEATED_CODE = "608.xds-repeated-code", "608:8.6.2", Error, "An XDS control code is sent twice";
    XDS_NO_RESUME = "608.xds-no-resume", "608:8.6.2", Error, "Characters follow an XDS packet with no control code between, and are dropped";
    XDS_NESTING = "608.xds-nesting", "608:8.6.5", Warning, "More than two XDS packets are open at once";
    XDS_UNFINISHED = "608.xds-unfinished", "608:8.6.8", Note, "An XDS packet is given up before its End code";
    XDS_VALUE = "608.xds-value", "608:9.5", Error, "An XDS packet is too short for its type or has a field out of range, and is dropped";
    XDS_RESERVED = "608.xds-reserved", "608:9.1", Error, "An XDS packet sets a reserved bit";
    XDS_UNDEFINED = "608.xds-undefined", "608:9.5", Note, "An XDS packet has a type that the standard does not define";
    XDS_KEYWORD_ORDER = "608.xds-keyword-order", "608:9.5.1.4", Error, "A Program Type packet does not put its basic keywords first, or has none";
    XDS_FUTURE_ORDER = "608.xds-future-order", "608:E.7.3", Error, "A Future class packet comes before any Future Program ID, and is dropped";
    RATING_INVALID = "608.rating-invalid", "608:9.5.1.5", Error, "A content advisory is not one of its system's ratings, and is dropped";
    RATING_CHANGED = "608.rating-changed", "608:9.5.1.5.4", Error, "The content advisory changes within a programme";
    RATING_INTERVAL = "608.rating-interval", "608:E.7.3", Warning, "The content advisory is not repeated within 3 seconds";
    COPY_CONTROL_INTERVAL = "608.copy-control-interval", "608:E.7.3", Warning, "The copy control packet is not repeated within 5 seconds";

    URL_CHECKSUM = "608.url-checksum", "608:7.12", Error, "A URL's checksum is wrong or missing, and the URL is dropped";
    URL_SYNTAX = "608.url-syntax", "608:7.12", Error, "A URL's attribute is malformed";
    URL_RESTART = "608.url-restart", "608:7.10", Error, "Text Restart arrives within a URL, and the URL is dropped";
    URL_TOO_LONG = "608.url-too-long", "608:7.14", Warning, "A URL with its attributes is over 1024 characters, and is dropped";
    URL_BANDWIDTH = "608.url-bandwidth", "608:7.14", Warning, "URLs take more than a quarter of field 1";
    ARTICLE_NAME = "608.article-name", "608:G.2.2", Error, "An article's name is over 32 characters, or is not both started and ended";
    ARTICLE_END = "608.article-end", "608:G.2.2", Error, "An article has no Article End code";
    ARTICLE_TOO_LONG = "608.article-too-long", "608:G.2.3", Warning, "An article has more than 16 pages of 15 rows, and the rest is dropped";

    AUTHOR_LATE = "608.author-late", "608:E.3", Warning, "A caption cannot be sent in time at two bytes a frame";
    AUTHOR_CHARACTER = "608.author-character", "608:6.4", Warning, "A character is not in the line 21 sets, and is replaced";
    AUTHOR_STYLE = "608.author-style", "79.101:(h)(1)", Warning, "A colour or style cannot be written on line 21, and the nearest is used";
    AUTHOR_POSITION = "608.author-position", "79.101:(d)", Warning, "Text does not fit the 15 rows and 32 columns, or a caption's four rows";
    REENCODER_DROPPED = "608.reencoder-dropped", "608:E.8.5.2", Warning, "The re-encoder has no room for some data, and deletes it";
    REENCODER_DELAY = "608.reencoder-delay", "608:D.8", Error, "The re-encoder delays captions by more than two frames";
}
