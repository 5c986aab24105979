//! Lists the files of folders and zip files alike. Nothing is unpacked to disk.

use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use encoding_rs::WINDOWS_1252;
use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;

use crate::host::files::{self, Entry};
use crate::{Diagnostic, Error, Result, limits};

trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

/// A file that was handed in, which is read only if it is marked.
#[derive(Clone)]
pub(super) struct Upload {
    /// Its folders and its name. An empty name stands for the folder, which may hold nothing.
    pub path: Vec<String>,
    /// When it was handed in, as text that sorts by time; empty if that is not known.
    pub attempt: String,
    /// The place of its folder or zip file among those that the teacher named.
    pub download: usize,
    content: Content,
}

#[derive(Clone)]
enum Content {
    OnDisk(PathBuf),
    Packed(Arc<Mutex<ZipArchive<Box<dyn Seekable>>>>, usize),
    Refused(String),
}

const FILE_TYPE: u32 = 0o170_000;
const LINK_TYPE: u32 = 0o120_000;
const LINK: &str = "it is a link, which is not followed";

impl Upload {
    fn new(path: Vec<String>, content: Content) -> Self {
        Self { path, attempt: String::new(), download: 0, content }
    }

    pub fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    pub fn shown(&self) -> String {
        crate::error::clipped(&self.path.join("/"), 200)
    }

    pub fn is_folder(&self) -> bool {
        self.name().is_empty()
    }

    pub fn is_zip(&self) -> bool {
        without_zip(self.name()).is_some()
    }

    /// Its bytes, or why they cannot be had.
    pub fn read(&self, limit: u64) -> Result<Vec<u8>, String> {
        let too_large = || format!("it passes the size limit of {} MiB", limit >> 20);
        // The size that a zip file declares may be false.
        let within_limit = |input: &mut dyn Read| {
            let mut bytes = Vec::new();
            let read = input.take(limit + 1).read_to_end(&mut bytes);
            read.map_err(|error| format!("it is damaged: {error}"))?;
            if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
        };
        match &self.content {
            Content::Refused(why) => Err(why.clone()),
            Content::OnDisk(path) => within_limit(
                &mut files::open(path).map_err(|error| format!("it cannot be opened: {error}"))?,
            ),
            Content::Packed(archive, index) => {
                let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
                let entry = archive.by_index(*index);
                let mut entry = entry.map_err(|error| format!("it cannot be unpacked: {error}"))?;
                if entry.size() > limit { Err(too_large()) } else { within_limit(&mut entry) }
            }
        }
    }

    /// The entries of this zip file, whose own size is taken from `allowance`.
    pub fn entries(
        &self,
        allowance: &mut u64,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Self>, String> {
        if *allowance == 0 {
            return Err("the student's zip files together pass the size limit".into());
        }
        let read = self.read(limits::FILE_BYTES);
        // A refusal may have cost as much as the largest file.
        let cost = read.as_ref().map_or(limits::FILE_BYTES, |bytes| bytes.len() as u64);
        *allowance = allowance.saturating_sub(cost.max(limits::LEAST_ZIP_BYTES));
        let entries = in_zip(Box::new(Cursor::new(read?)), &self.shown(), notes)?;
        Ok(entries.into_iter().map(|entry| Self { download: self.download, ..entry }).collect())
    }
}

/// The name without `.zip`, if it has that.
pub(super) fn without_zip(name: &str) -> Option<&str> {
    let (stem, extension) = name.rsplit_once('.')?;
    extension.eq_ignore_ascii_case("zip").then_some(stem)
}

/// What a folder or a zip file holds, but for the real paths in `except`; or another file itself.
pub(super) fn list(
    path: &Path,
    except: &[PathBuf],
    notes: &mut Vec<String>,
) -> Result<Vec<Upload>> {
    let real = files::real_path(path).map_err(Error::io(path))?;
    let (name, entry) = (name_of(path), files::entry(path));
    if entry == Entry::Folder {
        return in_folder(real, except).map_err(Error::io(path));
    }
    let refuse = |why: String| Diagnostic::new(&files::name(path), why);
    if entry != Entry::File {
        return Err(refuse("it is neither a folder nor a plain file".into()).into());
    }
    let mut file = files::open(path).map_err(Error::io(path))?;
    let mut start = [0; 4];
    let begins_as_zip = file.read_exact(&mut start).is_ok() && start == *b"PK\x03\x04";
    if without_zip(&name).is_some() || begins_as_zip && !name.contains('.') {
        let advice = "if its download was cut short, fetch it again";
        return Ok(in_zip(Box::new(file), &name, notes).map_err(|why| refuse(why).advise(advice))?);
    }
    Ok(vec![Upload::new(vec![name], Content::OnDisk(real))])
}

/// The last name of a path. Names that are not UTF-8 stay apart.
pub(super) fn name_of(path: &Path) -> String {
    let bytes = path.file_name().unwrap_or_default().as_encoded_bytes();
    match str::from_utf8(bytes) {
        Ok(name) => name.nfc().collect(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0.into(),
    }
}

fn in_folder(root: PathBuf, except: &[PathBuf]) -> std::io::Result<Vec<Upload>> {
    let mut uploads = Vec::new();
    let mut waiting = vec![(Vec::new(), files::list(&root)?)];
    while let Some((folders, listing)) = waiting.pop() {
        for file in listing {
            let name = name_of(&file);
            if is_litter(&name) || except.contains(&file) {
                continue;
            }
            let mut path = [folders.clone(), vec![name]].concat();
            let content = match files::entry(&file) {
                // It could lead to the reference, or to another student's work.
                _ if files::is_link(&file) => Content::Refused(LINK.into()),
                Entry::File => Content::OnDisk(file),
                Entry::Folder => {
                    let inner = files::list(&file).map(|inner| waiting.push((path.clone(), inner)));
                    path.push(if inner.is_ok() { "" } else { "*" }.into());
                    Content::Refused(inner.err().map(|why| why.to_string()).unwrap_or_default())
                }
                _ => Content::Refused("it is not a plain file".into()),
            };
            uploads.push(Upload::new(path, content));
        }
    }
    uploads.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(uploads)
}

fn in_zip(
    input: Box<dyn Seekable>,
    name: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<Upload>, String> {
    let damaged = |error| format!("it cannot be read as a zip file: {error}");
    let shared = Arc::new(Mutex::new(ZipArchive::new(input).map_err(damaged)?));
    let archive = shared.lock().unwrap_or_else(PoisonError::into_inner);
    if archive.has_duplicate_names() {
        notes.push(format!("{name} has several entries of one name, and only the last is read"));
    }
    let mut uploads = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(damaged)?;
        // Many programs write UTF-8 and do not say so.
        let name = match (str::from_utf8(entry.name_raw()), entry.name()) {
            (Err(_), Ok(in_code_page)) => in_code_page,
            _ => String::from_utf8_lossy(entry.name_raw()),
        };
        let parts = name.split(['/', '\\']).filter(|part| !["", ".", ".."].contains(part));
        let mut path: Vec<String> = parts.map(|part| part.nfc().collect()).collect();
        if path.is_empty() || path.iter().any(|part| is_litter(part)) {
            continue;
        }
        if name.ends_with(['/', '\\']) {
            path.push(String::new());
        }
        let content = if entry.unix_mode().is_some_and(|mode| mode & FILE_TYPE == LINK_TYPE) {
            Content::Refused(LINK.into())
        } else if entry.encrypted() {
            Content::Refused("it is locked with a password".into())
        } else {
            Content::Packed(shared.clone(), index)
        };
        uploads.push(Upload::new(path, content));
    }
    Ok(uploads)
}

/// What systems and editors leave behind.
fn is_litter(name: &str) -> bool {
    let is_hidden = name.starts_with('.') && !name.starts_with("..");
    let known = ["__MACOSX", "Thumbs.db", "desktop.ini"];
    is_hidden
        || name.starts_with("~$")
        || name.ends_with('~')
        || known.iter().any(|litter| litter.eq_ignore_ascii_case(name))
}

/// One student's files, with those of their zip files in place of these; and what went wrong.
pub(super) fn unpacked(uploads: &[Upload]) -> (Vec<Upload>, Vec<String>) {
    let (mut found, mut notes) = (Vec::new(), Vec::new());
    let mut allowance = limits::STUDENT_ZIP_BYTES;
    // Level by level, so that what lies deep in one zip file cannot use up the allowance of another.
    let mut level = uploads.to_vec();
    for depth in 0..=limits::ZIP_DEPTH {
        for upload in std::mem::take(&mut level) {
            if !upload.is_zip() {
                found.extend(Some(upload).filter(|upload| !upload.is_folder()));
                continue;
            }
            let entries = match depth < limits::ZIP_DEPTH {
                true => upload.entries(&mut allowance, &mut notes),
                false => Err(format!("zip files nest past the limit of {depth}")),
            };
            match entries {
                Ok(entries) if level.len() + entries.len() > limits::STUDENT_FILES => {
                    let most = limits::STUDENT_FILES;
                    notes.push(format!("{} is not opened: over {most} files", upload.shown()));
                }
                Ok(entries) => level.extend(entries.into_iter().map(|entry| Upload {
                    path: [upload.path.clone(), entry.path].concat(),
                    attempt: upload.attempt.clone(),
                    ..entry
                })),
                Err(why) => notes.push(format!("{} is not opened: {why}", upload.shown())),
            }
        }
    }
    (found, notes)
}
