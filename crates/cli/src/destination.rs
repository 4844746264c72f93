//! Where the answer goes: standard output, or a file that is replaced in one step.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome};

/// Symbolic links followed to find the file to replace; Linux gives up at the same number.
const MAX_LINKS: usize = 40;

pub(crate) enum Destination {
    Standard,
    /// A device or a pipe, which cannot be replaced.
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
            _ => {}
        }
        let mut target = path.to_path_buf();
        for _ in 0..MAX_LINKS {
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
            Self::Stream(path) => (&**path, fs::write(path, bytes)),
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

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (temporary, mut file) = create_beside(path)?;
    let filled = fs::metadata(path)
        .map_or(Ok(()), |earlier| file.set_permissions(earlier.permissions()))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all());
    drop(file);
    filled.and_then(|()| fs::rename(&temporary, path)).inspect_err(|_| drop(fs::remove_file(&temporary)))
}
