//! Reading files and folders.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::decode::decode;
use crate::error::clipped;
use crate::{Diagnostic, Error, Result, limits};

/// The name by which messages know standard input.
pub(crate) const STDIN: &str = "<stdin>";

thread_local! {
    static IS_SEALED: Cell<bool> = const { Cell::new(false) };
}

/// Does `work` as if there were no disk and no standard input, whatever a request may name.
pub(crate) fn sealed<T>(work: impl FnOnce() -> T) -> T {
    sealed_if(true, work)
}

pub(super) fn sealed_if<T>(is_sealed: bool, work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_SEALED.set(self.0);
        }
    }
    let _outer = Restore(IS_SEALED.replace(is_sealed));
    work()
}

pub(super) fn is_sealed() -> bool {
    IS_SEALED.get()
}

fn check_seal() -> io::Result<()> {
    match is_sealed() {
        true => Err(io::Error::other("the workbench uses no file that it was not given")),
        false => Ok(()),
    }
}

/// What lies at a path, with links followed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    Missing,
    File,
    Folder,
    /// A pipe or a device, or something that may not be looked at.
    Other,
}

pub(crate) fn entry(path: &Path) -> Entry {
    if is_sealed() {
        return Entry::Missing;
    }
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => Entry::File,
        Ok(metadata) if metadata.is_dir() => Entry::Folder,
        Err(error) if error.kind() == io::ErrorKind::NotFound => Entry::Missing,
        _ => Entry::Other,
    }
}

pub(crate) fn is_link(path: &Path) -> bool {
    !is_sealed() && path.is_symlink()
}

/// The absolute path, with no link in it.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    check_seal()?;
    path.canonicalize()
}

/// What a folder holds, in no particular order.
pub(crate) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    check_seal()?;
    folder.read_dir()?.map(|entry| Ok(entry?.path())).collect()
}

pub(crate) fn write(path: &Path, content: &[u8]) -> Result<()> {
    check_seal().and_then(|()| fs::write(path, content)).map_err(Error::io(path))
}

pub(crate) fn make_folder(folder: &Path) -> Result<()> {
    check_seal().and_then(|()| fs::create_dir_all(folder)).map_err(Error::io(folder))
}

/// The name by which messages know a file.
pub(crate) fn name(path: &Path) -> String {
    clipped(&path.to_string_lossy(), usize::MAX)
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let file = check_seal().and_then(|()| File::open(path)).map_err(Error::io(path))?;
    let expected = file.metadata().map_or(0, |metadata| metadata.len());
    read_within_limit(&name(path), file, expected)
}

/// A file of any size, to be read in parts.
#[cfg(feature = "assignments")]
pub(crate) fn open(path: &Path) -> io::Result<impl Read + io::Seek + Send + use<>> {
    check_seal()?;
    File::open(path).map(io::BufReader::new)
}

pub(crate) fn read_stdin() -> Result<Vec<u8>> {
    check_seal().map_err(Error::io(STDIN))?;
    read_within_limit(STDIN, io::stdin(), 0)
}

/// A text file, or standard input for `-`, in whichever encoding it was saved.
pub(crate) fn read_text(path: impl AsRef<Path>) -> Result<String> {
    let (name, bytes) = match path.as_ref() {
        path if path == Path::new("-") => (STDIN.into(), read_stdin()?),
        path => (name(path), read(path)?),
    };
    Ok(decode(&name, bytes)?.0)
}

/// All of `input`, unless it passes the limit on a file's size.
fn read_within_limit(name: &str, input: impl Read, expected: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if expected <= limits::FILE_BYTES {
        bytes.reserve_exact(expected as usize + 1);
        input.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(Error::io(name))?;
    }
    if expected.max(bytes.len() as u64) > limits::FILE_BYTES {
        let message = format!("the file passes the size limit of {} MiB", limits::FILE_BYTES >> 20);
        return Err(Diagnostic::new(name, message).into());
    }
    Ok(bytes)
}
