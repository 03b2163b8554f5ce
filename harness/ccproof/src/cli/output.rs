//! Where results go. A file appears whole or not at all, and never in place of an input.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Seek, StdoutLock, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use ccproof_model::text::printable;
use tempfile::TempPath;

pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

pub fn print(bytes: &[u8]) -> Result<super::Status> {
    let mut out = stdout();
    out.write_all(bytes).and_then(|()| out.flush())?;
    Ok(super::Status::Fine)
}

/// Honours `NO_COLOR` and `CLICOLOR_FORCE`.
pub fn has_color() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// A line on standard error.
pub fn note(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

/// A reader that stops early must not turn a failing verdict into exit status 0.
pub fn unless_closed(printed: io::Result<()>) -> io::Result<()> {
    printed.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

pub struct Output {
    path: PathBuf,
    file: BufWriter<File>,
    /// Beside the target. `None` for standard output or a device, which are written at the end.
    temporary: Option<TempPath>,
}

impl Output {
    /// `-` is standard output.
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        ccproof_runner::catch_interrupts()?;
        Self::open(path, inputs).with_context(|| path.display().to_string())
    }

    fn open(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let existing = fs::metadata(path).ok().filter(|_| path != "-");
        let buffered = |file| BufWriter::with_capacity(1 << 16, file);
        match &existing {
            Some(metadata) if metadata.is_dir() => bail!("it is a folder"),
            Some(metadata) if metadata.is_file() => {
                let named = |input: &PathBuf| {
                    fs::metadata(if input == "-" { Path::new("/dev/stdin") } else { input })
                };
                let mut inputs = inputs.iter().flat_map(named);
                if inputs.any(|it| (it.dev(), it.ino()) == (metadata.dev(), metadata.ino())) {
                    bail!("it is also the input; name another file");
                }
            }
            None if path != "-" => {}
            _ => {
                return Ok(Self {
                    path: path.into(),
                    file: buffered(tempfile::tempfile()?),
                    temporary: None,
                });
            }
        }
        // A link stays a link: the file behind it is replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            bail!("its folder does not exist");
        }
        let permissions = existing.map_or(Permissions::from_mode(0o666), |it| it.permissions());
        let made = tempfile::Builder::new()
            .prefix(".ccproof-")
            .permissions(permissions)
            .tempfile_in(folder);
        let (file, temporary) = made.map_err(|error| io::Error::from(error.kind()))?.into_parts();
        Ok(Self { path, file: buffered(file), temporary: Some(temporary) })
    }

    pub fn file(&mut self) -> &mut BufWriter<File> {
        &mut self.file
    }

    /// Names the file in any error of `write`'s.
    pub fn fill(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        write(self.file()).with_context(|| self.path.display().to_string())
    }

    pub fn commit(self) -> Result<()> {
        let name = self.path.display().to_string();
        self.put_in_place().context(name)
    }

    fn put_in_place(self) -> Result<()> {
        let mut file = self.file.into_inner().map_err(|error| error.into_error())?;
        if let Some(temporary) = self.temporary {
            return Ok(temporary.persist(&self.path).map_err(|failure| failure.error)?);
        }
        file.rewind()?;
        let mut to: Box<dyn Write> = match self.path == Path::new("-") {
            true => Box::new(io::stdout().lock()),
            false => Box::new(File::create(&self.path)?),
        };
        io::copy(&mut file, &mut to)?;
        Ok(to.flush()?)
    }
}

pub fn write(path: &Path, inputs: &[PathBuf], bytes: &[u8]) -> Result<()> {
    let mut output = Output::create(path, inputs)?;
    output.fill(|file| file.write_all(bytes))?;
    output.commit()
}
