//! What can be wrong between a file's bytes and the caption data in its pictures.

ccproof_model::rules! {
    SYNC = "ts.sync", "13818-1:2.4.3.3", Error,
        "Bytes lie between transport packets";
    CONTINUITY = "ts.continuity", "13818-1:2.4.3.3", Error,
        "The continuity counter shows that packets were lost";
    DAMAGED_PACKET = "ts.damaged-packet", "13818-1:2.4.3.3", Error,
        "A packet is marked as damaged, or its adaptation field overruns it";
    SCRAMBLED = "ts.scrambled", "13818-1:2.4.3.3", Warning,
        "The stream is scrambled, so its captions cannot be read";
    SECTION = "ts.section", "13818-1:2.4.4", Error,
        "A table's section has a bad CRC or length";
    NO_PROGRAM = "ts.no-program", "13818-1:2.4.4", Error,
        "No PAT and PMT describe the streams, which are recognised by their content";
    OTHER_PROGRAMS = "ts.other-programs", "13818-1:2.4.4.3", Note,
        "The file has other programs, which were not read";
    PES_ALIGNMENT = "ts.pes-alignment", "13818-1:2.4.3.3", Error,
        "PES packets do not start where payload_unit_start_indicator says";
    DESCRIPTOR = "ts.service-descriptor", "708:4.5.1", Error,
        "A caption_service_descriptor is cut short, or more than 16 services are listed";
    DIRECTORY_MISMATCH = "ts.directory-mismatch", "708:4.5.1", Error,
        "The PMT and the EIT list different caption services";
    PES = "mpeg.pes", "13818-1:2.4.3.7", Error,
        "A PES packet is malformed or shorter than its length";
    STRAY_BYTES = "mpeg.stray-bytes", "13818-1:2.5.3.3", Error,
        "Bytes lie between the packets of a program stream";
    CUT = "mpeg.cut", "13818-1:2.4.3", Note,
        "The file starts or ends in the middle of its data";
    OTHER_STREAMS = "mpeg.other-streams", "13818-1:2.4.4.8", Note,
        "Another stream or track that can hold captions was not read";
    TIME_JUMP = "mpeg.time-jump", "13818-1:2.4.3.5", Warning,
        "The time stamps jump, and no discontinuity is signalled";
    ANCILLARY = "st2038.packet", "st2038:anc-data", Error,
        "An ancillary packet overruns its PES packet";
    USER_DATA = "video.user-data", "708:4.4.1", Error,
        "Caption user data, or the SEI message around it, is cut short or malformed";
    MARKER_BITS = "video.marker-bits", "708:4.4.1", Note,
        "The fixed bits around cc_data do not have their usual values";
    CC_COUNT = "video.cc-count", "708:4.4.2", Error,
        "A picture has fewer triplets than its duration calls for";
    BURST = "video.burst", "708:4.4.2", Error,
        "A picture has more caption data than its duration allows";
    TWO_SYNTAXES = "video.two-syntaxes", "708:4.4.1", Note,
        "Line 21 data comes both as A/53 and as SCTE 20; one copy is used";
    OVERSIZE = "video.oversize", "708:4.4.2", Error,
        "A picture has more caption or SEI data than ccproof's limit; the rest was skipped";
    BOX = "mp4.box", "14496-12:4.2", Error,
        "A box or a sample is malformed";
    SAMPLE_BURST = "mp4.sample-burst", "708:4.4.2", Note,
        "A c608 sample holds the pairs of many frames";
    EDIT_LIST = "mp4.edit-list", "14496-12:8.6.6", Note,
        "The edit list has several edits; only the first is followed";
}
