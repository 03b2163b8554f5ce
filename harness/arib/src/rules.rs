//! What a stream can do wrong. Clauses with an `S` are in B37's Supplement. STD-B24 is known only
//! from other implementations, so its rules name a topic in place of a clause.

ccproof_model::rules! {
    DID = "b37.did", "b37:B1", Error, "The DID is not 25Fh, so the packet is invalid";
    SDID = "b37.sdid", "b37:B1", Error, "The SDID is none of the four defined, so the packet is invalid";
    LENGTH = "b37.length", "b37:2.2", Error, "The packet does not have 255 user data words, so it is invalid";
    CHECKSUM = "b37.checksum", "b37:B1", Error, "The checksum is wrong and correction does not mend it, so the packet is invalid";
    ECC = "b37.ecc", "b37:B1", Error, "The errors are more than the ECC can correct, so the packet is invalid";
    FORMAT = "b37.format", "b37:2.2.1.3", Error, "The format identifier disagrees with the SDID, so the packet is invalid";
    CORRECTED = "b37.corrected", "b37:2.2.3.10", Warning, "Damaged words were corrected";
    PARITY = "b37.parity", "b37:2.2.1.1", Error, "A word that the ECC does not mend has wrong parity bits";
    CONTINUITY = "b37.continuity", "b37:B1", Error, "The continuity index breaks inside a page";
    CONTINUITY_GAP = "b37.continuity-gap", "b37:2.2.1.1", Warning, "The continuity index breaks between pages";
    FLAGS = "b37.flags", "b37:2.2.1.3", Error, "A page lacks its leading packet or its end packet";
    SHORT_FORM = "b37.short-form", "b37:2.2.3", Error, "LEN, a label or the data length of short form data is wrong";
    TIMING = "b37.timing", "b37:2.2.3.3", Error, "The display timing is undefined or out of place";
    TS_PACKET = "b37.ts-packet", "b37:2.2.3.6", Error, "The TS packet's header or adaptation field is wrong";
    GROUP_CRC = "b37.group-crc", "b37:2.2.3.8", Error, "The Group-A or Group-B CRC is wrong";
    CRC_SPLIT = "b37.crc-split", "b37:B2", Warning, "A data group's CRC is divided between two packets";
    PES_HEADER = "b37.pes-header", "b37:2.2.3.6", Error, "The PES header is not 35 words long";
    IDENTIFIER = "b37.identifier", "b37:2.2.1.4", Error, "The data or language identifier is undefined or disagrees with the data";
    EXCHANGE = "b37.exchange", "b37:2.2.2", Error, "Exchange format data is cut short or malformed";
    ANALOG_PACKET = "b37.analog-packet", "b37:2.2.3.7", Error, "An analog packet has wrong sync codes, or more errors than its check code corrects";
    ANALOG_CORRECTED = "b37.analog-corrected", "b37:2.2.3.7", Warning, "Damaged bits of an analog packet were corrected";
    ANALOG_PAGE = "b37.analog-page", "b37:2.2.3.7", Warning, "Analog packets do not make a page that ccproof can read";
    OTHER_CAPTIONS = "b37.other-captions", "b37:2.2", Note, "The stream has captions of another format, which a setting selects";
    RESERVED = "b37.reserved", "b37:2.2.1.1", Error, "An undefined header bit or an unused ECC word is not zero";
    NO_ECC = "b37.no-ecc", "b37:S2.6", Warning, "Packets are sent without ECC";
    DUMMY = "b37.dummy", "b37:2.2.4", Error, "A dummy packet has a flag set, a language identifier other than 111, or the wrong send mode";
    ONE_PER_FIELD = "b37.one-per-field", "b37:2.1", Error, "One field has two packets with the same SDID";
    AREAS = "b37.areas", "b37:2.2", Error, "One field has more than three caption packets";
    AREA_ORDER = "b37.area-order", "b37:A2", Warning, "A format moves to another ancillary data area";
    SHARED_AREA = "b37.shared-area", "b37:S2.3.3", Warning, "Analog or mobile packets that share an area stop for well over half a second";
    SEND_MODE = "b37.send-mode", "b37:S2.3.1", Warning, "Short form data is not in the sequential send mode";
    EARLY = "b37.early", "b37:S2.3.1", Warning, "A page in the sequential send mode is embedded ahead of its frame";
    TIME_TYPE = "b37.time-type", "b37:S2.5.2", Warning, "The display timing is a time, not a PTS value";
    CORRECTION_LIMIT = "b37.correction-limit", "b37:S2.5.2", Warning, "The timing correction is over two seconds";
    PAGE_ORDER = "b37.page-order", "b37:S2.5.2", Error, "A timing correction puts a page before the one sent ahead of it";
    MANAGEMENT_LEAD = "b37.management-lead", "b37:2.2.3.3", Warning, "No management data came 0.1 to 0.6 seconds ahead of the text";
    USER_DATA = "b37.user-data", "b37:S2.5.1", Warning, "The user data area is in use";
    CCIS = "b37.ccis", "b37:S3.3", Warning, "CCIS has an undefined value, or disagrees with the caption format";
    LANGUAGES = "b37.languages", "b37:S2.4", Warning, "More than two languages are sent";
    MOBILE_GROUP = "b37.mobile-group", "b37:S2.4.1", Warning, "Mobile captions use the wrong group for their languages, or carry group CRCs";
    MOBILE_DRCS = "b37.mobile-drcs", "b37:S3.2.3.2", Warning, "A mobile DRCS character is not 16 by 18 dots of two levels in set 41h";
    CONTROL = "b37.control", "b37:B6", Warning, "A control code is one that this caption format does not use";
    PES = "b24.pes", "b24:PES", Error, "The PES packet is malformed";
    GROUP = "b24.group", "b24:data-group", Error, "The data group is malformed";
    CRC = "b24.crc", "b24:data-group", Error, "The data group's CRC is wrong";
    CODE = "b24.code", "b24:8-bit-code", Warning, "A code is undefined or cut short";
    CHARACTER = "b24.character", "b24:8-bit-code", Warning, "A character has no known Unicode equivalent";
    DRCS = "b24.drcs", "b24:DRCS", Error, "A DRCS data unit is malformed";
    DRCS_UNDEFINED = "b24.drcs-undefined", "b24:DRCS", Warning, "A DRCS character is used before its pattern is sent";
    LANGUAGE = "b24.language", "b24:management", Note, "Text is sent in a language that the management data does not list";
    UNSUPPORTED = "b24.unsupported", "b24:data-unit", Note, "ccproof does not present this data";
    LIMIT = "b24.limit", "b24:data-unit", Warning, "The data is past one of ccproof's limits";
    CONVERSION = "b37.conversion", "b37:S3", Warning, "The conversion cannot carry this over";
}
