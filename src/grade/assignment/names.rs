//! Gives each student a name and a page that no other has.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Gradebook;

const LONGEST_STEM: usize = 120;

/// For each name and number, the name to show and the file name of the page.
pub(super) fn distinct<'a>(
    students: impl Iterator<Item = &'a (String, Option<String>)> + Clone,
) -> Vec<(String, String)> {
    let namesakes = students.clone().map(|(name, _)| name).counts();
    let (mut names, mut stems) = (Register::default(), Register::default());
    stems.claim(Gradebook::TEACHER_PAGE.trim_end_matches(".html"), folded);
    let named = students.map(|(name, id)| {
        let name = match id {
            Some(id) if namesakes[name] > 1 || name.is_empty() => format!("{name} ({id})"),
            _ => name.clone(),
        };
        let name = names.claim(&name, str::to_owned);
        let page = stems.claim(&safe_stem(&name), folded) + ".html";
        (name, page)
    });
    named.collect()
}

/// The names that are taken, each with the last number that was added to it.
#[derive(Default)]
struct Register(FxHashMap<String, usize>);

impl Register {
    fn claim(&mut self, wanted: &str, key: fn(&str) -> String) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&key(&name)) {
            let number = self.0.entry(key(wanted)).or_insert(1);
            *number += 1;
            name = format!("{wanted}-{number}");
        }
        self.0.insert(key(&name), 1);
        name
    }
}

/// As a file system that ignores letter case sees a name.
fn folded(name: &str) -> String {
    name.nfkd().collect::<String>().to_uppercase().to_lowercase()
}

fn safe_stem(name: &str) -> String {
    let safe = |c: char| if c.is_alphanumeric() || " -()".contains(c) { c } else { '_' };
    let mut stem: String = name.chars().map(safe).collect();
    stem.truncate(stem.floor_char_boundary(LONGEST_STEM));
    let stem = stem.trim();
    let plain = stem.to_lowercase();
    let is_device = ["con", "prn", "aux", "nul"].contains(&plain.as_str())
        || plain.len() > 3 && ["com", "lpt"].contains(&plain.trim_end_matches(char::is_numeric));
    if is_device || stem.is_empty() || stem.starts_with('-') {
        format!("_{stem}")
    } else {
        stem.into()
    }
}
