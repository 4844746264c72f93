//! Where the answer goes: standard output, or a file that is replaced in one step.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf, is_separator};

use crate::failure::{Failure, Outcome};

/// Symbolic links followed to find the file to replace; Linux gives up at the same number.
const MAX_LINKS: usize = 40;
/// Where names such as `/dev/stdout` lead. The file behind one is held open by the caller, perhaps to append to it.
const DESCRIPTORS: [&str; 2] = ["/dev/fd", "/proc"];

pub(crate) enum Destination {
    Standard,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Fails now, and not after hours of work, if the file cannot be written.
    pub(crate) fn new(path: Option<&Path>) -> Outcome<Self> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return Ok(Self::Standard) };
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(unwritable(path, &ErrorKind::IsADirectory.into())),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            // Renaming would replace it all the same.
            Ok(found) if found.permissions().readonly() => {
                return Err(unwritable(path, &ErrorKind::PermissionDenied.into()));
            }
            _ if path.to_string_lossy().ends_with(is_separator) => {
                return Err(unwritable(path, &ErrorKind::NotADirectory.into()));
            }
            _ => {}
        }
        let mut target = path.to_path_buf();
        for _ in 0..MAX_LINKS {
            if DESCRIPTORS.iter().any(|folder| target.starts_with(folder)) {
                return Ok(Self::Stream(path.into()));
            }
            let Ok(link) = fs::read_link(&target) else { break };
            target = target.with_file_name(link);
        }
        let probe = create_beside(&target).and_then(|(temporary, _)| fs::remove_file(temporary));
        probe.map_err(|error| unwritable(path, &error))?;
        Ok(Self::File(target))
    }

    pub(crate) fn wants_colour(&self) -> bool {
        matches!(self, Self::Standard)
            && io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
    }

    /// A reader that has gone is no failure.
    pub(crate) fn write(&self, bytes: &[u8]) -> Outcome<()> {
        let (path, written) = match self {
            Self::Standard => ("standard output".as_ref(), io::stdout().write_all(bytes).and(io::stdout().flush())),
            Self::Stream(path) => (&**path, append(path, bytes)),
            Self::File(path) => (&**path, replace(path, bytes)),
        };
        match written {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(unwritable(path, &error)),
            _ => Ok(()),
        }
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::usage(format!("cannot write {}: {error}", path.display()))
}

/// A new file in the folder of `path`, since renaming is atomic only within one file system.
fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let temporary = path.with_file_name(format!(".ctd-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            other => return Ok((temporary, other?)),
        }
    }
}

fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    File::options().append(true).open(path)?.write_all(bytes)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (temporary, mut file) = create_beside(path)?;
    let filled = fs::metadata(path)
        .map_or(Ok(()), |earlier| file.set_permissions(earlier.permissions()))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all());
    drop(file);
    filled.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| drop(fs::remove_file(&temporary)))
}
