//! The suite's files, which an installed copy carries with it.

use ccproof_suite::SourceFile;
use include_dir::{Dir, include_dir};

static CORPORA: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/corpora");

/// The written cases and the requirements, by name.
pub(crate) fn corpora() -> Vec<SourceFile> {
    let (mut files, mut folders) = (Vec::new(), vec![&CORPORA]);
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        files.extend(folder.files().filter_map(|file| {
            let name = format!("corpora/{}", file.path().display());
            Some(SourceFile { name, text: file.contents_utf8()?.to_owned(), guess: None })
        }));
    }
    files.sort_by(|a, b| a.name.cmp(&b.name));
    files
}
