//! What can be wrong with subtitles, and what a target cannot hold.

ccproof_model::rules! {
    BAD_TIME = "subtitle.bad-time", "ccproof:subtitles", Error,
        "A cue's times cannot be read, so the cue is left out";
    STRAY_TEXT = "subtitle.stray-text", "ccproof:subtitles", Warning,
        "Text belongs to no cue, so it is left out";
    ENCODING = "subtitle.encoding", "ccproof:subtitles", Warning,
        "The file is not Unicode, and does not name its code page";
    NO_DURATION = "subtitle.no-duration", "ccproof:subtitles", Warning,
        "A cue does not end after it starts, so it is shown for two seconds";
    DISORDER = "subtitle.disorder", "ccproof:subtitles", Warning,
        "A cue is too far out of order to be shown on time";
    SPLIT = "subtitle.split", "79.101:(d)", Note,
        "A cue needs more than four rows, so it is shown in parts";
    MOVED = "subtitle.moved", "ccproof:subtitles", Note,
        "Text was moved or wrapped to fit 15 rows of 32 columns";
    NO_ROOM = "subtitle.no-room", "ccproof:subtitles", Warning,
        "The screen is full, so text is taken off early or left out";
    CORRECTED = "subtitle.corrected", "ccproof:subtitles", Note,
        "Text that was erased as soon as it was typed is left out";
    CANNOT_HOLD = "subtitle.cannot-hold", "ccproof:subtitles", Note,
        "The subtitle format cannot hold something that the captions use";
    NO_FONT = "render.no-font", "ccproof:screens", Warning,
        "No font has a character, so a box is drawn in its place";
}
