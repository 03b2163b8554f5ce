//! Where results go. A file appears whole or not at all, and never in place of an input.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Seek, StdoutLock, Write};
use std::os::fd::AsRawFd;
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
    draft: Draft,
}

/// Where the bytes are until they are whole.
enum Draft {
    /// A file with no name in the target's folder. However the program ends, nothing is left.
    Unnamed,
    /// A hidden file beside the target, where the system cannot make the first kind.
    Beside(TempPath),
    /// For standard output or a device, which are written at the end.
    Spooled,
}

const PREFIX: &str = ".ccproof-";

#[cfg(target_os = "linux")]
fn unnamed(folder: &Path, permissions: &Permissions) -> Option<File> {
    use rustix::fs::{Mode, OFlags, open};
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    let file = File::from(open(folder, flags, Mode::from_raw_mode(permissions.mode())).ok()?);
    link_of(&file).exists().then_some(file)
}

#[cfg(not(target_os = "linux"))]
fn unnamed(_: &Path, _: &Permissions) -> Option<File> {
    None
}

fn link_of(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// A link cannot replace a file, so an unnamed one first gets a name beside its target.
fn name_beside(file: &File, target: &Path) -> io::Result<TempPath> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let link = |name: &Path| Ok(linkat(CWD, link_of(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    let named = tempfile::Builder::new().prefix(PREFIX).make_in(target.with_file_name(""), link);
    Ok(named?.into_temp_path())
}

impl Output {
    /// `-` is standard output.
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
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
                    draft: Draft::Spooled,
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
        if let Some(file) = unnamed(folder, &permissions) {
            return Ok(Self { path, file: buffered(file), draft: Draft::Unnamed });
        }
        ccproof_runner::catch_interrupts()?;
        let made =
            tempfile::Builder::new().prefix(PREFIX).permissions(permissions).tempfile_in(folder);
        let (file, temporary) = made.map_err(|error| io::Error::from(error.kind()))?.into_parts();
        Ok(Self { path, file: buffered(file), draft: Draft::Beside(temporary) })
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
        let temporary = match self.draft {
            Draft::Unnamed => name_beside(&file, &self.path)?,
            Draft::Beside(temporary) => temporary,
            Draft::Spooled => return Ok(copy_out(&mut file, &self.path)?),
        };
        Ok(temporary.persist(&self.path).map_err(|failure| failure.error)?)
    }
}

fn copy_out(file: &mut File, path: &Path) -> io::Result<()> {
    file.rewind()?;
    if path != "-" {
        return io::copy(file, &mut File::create(path)?).map(drop);
    }
    let mut out = io::stdout().lock();
    io::copy(file, &mut out)?;
    out.flush()
}

pub fn write(path: &Path, inputs: &[PathBuf], bytes: &[u8]) -> Result<()> {
    let mut output = Output::create(path, inputs)?;
    output.fill(|file| file.write_all(bytes))?;
    output.commit()
}
