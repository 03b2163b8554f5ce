//! What can be wrong with subtitles, and what a target cannot hold.

ccproof_model::rules! {
    BAD_TIME = "subtitle.bad-time", "ccproof:subtitles", Error,
        "A cue's times cannot be read, so the cue is left out";
    STRAY_TEXT = "subtitle.stray-text", "ccproof:subtitles", Warning,
        "Text belongs to no cue, so it is left out";
    ENCODING = "subtitle.encoding", "ccproof:subtitles", Warning,
        "The file is not Unicode, and does not name its code page";
}
