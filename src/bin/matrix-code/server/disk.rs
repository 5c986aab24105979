//! The one file that the workbench was started on.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use hyper::StatusCode;
use matrix_code::Error;
use matrix_code::formats::OutputFile;
use serde_json::json;

const LONGEST: u64 = 8 << 20;

pub struct Disk(PathBuf);

impl Disk {
    /// The file need not exist yet.
    pub fn new(path: PathBuf) -> Result<Self, Error> {
        let disk = Self(path);
        disk.content().map_err(|source| Error::Io { path: disk.0.clone(), source })?;
        Ok(disk)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    fn content(&self) -> io::Result<Option<Vec<u8>>> {
        match self.0.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Ok(facts) if !facts.is_file() => return Err(io::Error::other("this is no plain file")),
            Ok(facts) if facts.len() > LONGEST => {
                return Err(io::Error::other(format!(
                    "the workbench opens {} MiB at most",
                    LONGEST >> 20
                )));
            }
            _ => {}
        }
        let mut bytes = Vec::new();
        std::fs::File::open(&self.0)?.take(LONGEST).read_to_end(&mut bytes)?;
        Ok(Some(bytes))
    }

    /// Its name, its bytes, and a version that stands for those.
    pub fn open(&self) -> Result<String, (StatusCode, String)> {
        let bytes = self.content().map_err(failed)?;
        let name = self.0.file_name().unwrap_or_default().to_string_lossy();
        Ok(json!({"name": name, "version": version(bytes.as_deref()), "bytes": bytes}).to_string())
    }

    /// Replaces the file, provided that it is still the version that the page has `seen`.
    pub fn save(&self, bytes: &[u8], seen: &str) -> Result<String, (StatusCode, String)> {
        let mut file = OutputFile::create(&self.0).map_err(failed)?;
        file.write_all(bytes).map_err(failed)?;
        if version(self.content().map_err(failed)?.as_deref()) != seen {
            return Err((StatusCode::PRECONDITION_FAILED, "the file has changed on disk".into()));
        }
        file.commit().map_err(failed)?;
        Ok(json!({"version": version(Some(bytes))}).to_string())
    }
}

fn version(bytes: Option<&[u8]>) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

fn failed(cause: impl ToString) -> (StatusCode, String) {
    (StatusCode::INTERNAL_SERVER_ERROR, cause.to_string())
}
