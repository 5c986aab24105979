//! Finds the submissions, and writes the grade sheet.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::Grade;
use crate::host::files::{self as host, Entry};
use crate::{Error, Result};

/// The given files, and the files in and below the given folders, by name. Hidden files are left
/// out of a folder, and a link to a folder is not followed there.
///
/// # Errors
///
/// If a given folder cannot be listed.
pub fn submissions(given: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>> {
    let listing = |folder: &Path| -> std::io::Result<Vec<_>> {
        let is_shown = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            !name.starts_with('.') && name != "__MACOSX"
        };
        Ok(host::list(folder)?.into_iter().filter(is_shown).sorted().rev().collect())
    };
    let mut files = Vec::new();
    for path in given.iter().map(AsRef::as_ref) {
        let mut waiting = if host::entry(path) == Entry::Folder {
            listing(path).map_err(Error::io(path))?
        } else {
            vec![path.into()]
        };
        while let Some(next) = waiting.pop() {
            match (!host::is_link(&next)).then(|| listing(&next)) {
                Some(Ok(inner)) => waiting.extend(inner),
                _ => files.push(next),
            }
        }
    }
    Ok(files)
}

/// A CSV file for a spreadsheet. A cell that it could take for a formula begins with `'`.
pub fn to_csv(grades: &[(PathBuf, Grade)]) -> String {
    let rows = grades.iter().map(|(path, grade)| {
        vec![
            path.to_string_lossy().into(),
            grade.verdict.name().into(),
            grade.witness.clone().unwrap_or_default(),
            grade.message.clone(),
            grade.warnings.join("; "),
        ]
    });
    let header = ["file", "verdict", "witness", "message", "warnings"].map(String::from);
    inert_csv([header.to_vec()].into_iter().chain(rows))
}

/// Rows of one length, as a CSV file in which no cell can act as a formula.
pub(super) fn inert_csv(rows: impl Iterator<Item = Vec<String>>) -> String {
    let inert = |cell: String| {
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
                || cell.starts_with(['\t', '\r', '\n']);
        if is_formula { format!("'{cell}") } else { cell }
    };
    // The byte-order mark is how Excel knows UTF-8.
    let mut sheet = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::Always)
        .from_writer(Vec::from("\u{feff}"));
    for row in rows {
        sheet.write_record(row.into_iter().map(inert)).expect("memory takes every row");
    }
    String::from_utf8_lossy(&sheet.into_inner().expect("memory takes every row")).into()
}
