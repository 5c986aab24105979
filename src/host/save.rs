//! Writes a file so that the old one is never half replaced.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// A file that takes the place of its path on [`commit`](Self::commit), and vanishes if it is
/// dropped before.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// None for a device or a pipe, which is written directly.
    draft: Option<TempPath>,
    path: PathBuf,
}

impl OutputFile {
    /// Starts the new content of `path`. A link is followed, and permissions are kept.
    ///
    /// # Errors
    ///
    /// If the file or its folder cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Self::open(path.as_ref()).map_err(Error::io(path.as_ref()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: File::create(path)?, draft: None, path: path.into() });
        }
        if old.is_some() {
            // A rename would replace a file that its owner has made read-only.
            File::options().append(true).open(path)?;
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        fs::metadata(folder)?;
        let draft = tempfile::Builder::new()
            .prefix(".matrix-code")
            .make_in(folder, |draft| File::create_new(draft))?;
        let (file, draft) = draft.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, draft: Some(draft), path })
    }

    /// Puts the new content in place, all at once.
    ///
    /// # Errors
    ///
    /// If the disk refuses. The old file is then untouched.
    pub fn commit(self) -> Result<()> {
        let Some(draft) = self.draft else { return Ok(()) };
        let saved = self.file.sync_all().and_then(|()| Ok(draft.persist(&self.path)?));
        saved.map_err(Error::io(self.path))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
