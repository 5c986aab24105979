//! Tells from a file's name which question it answers.

use std::ops::Range;

use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A name without letter case, accents, punctuation and leading zeros.
#[derive(Debug)]
pub(super) struct Spelling {
    pub text: String,
    /// Where its words begin and end.
    edges: Vec<usize>,
}

impl Spelling {
    pub fn of(name: &str) -> Self {
        let (mut words, mut last) = (Vec::<String>::new(), ' ');
        for c in name.nfkd().filter(|&c| !is_combining_mark(c)).take(LONGEST_NAME) {
            let goes_on = last.is_alphanumeric()
                && last.is_numeric() == c.is_numeric()
                && !(last.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                _ if !c.is_alphanumeric() => {}
                Some(word) if goes_on => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
            last = c;
        }
        let (mut text, mut edges) = (String::new(), Vec::new());
        for word in &words {
            // `q1-1` is not `q11`.
            if text.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
                text.push('.');
            }
            edges.push(text.len());
            text += match word.trim_start_matches('0') {
                "" => "0",
                "question" => "q",
                word => word,
            };
            edges.push(text.len());
        }
        Self { text, edges }
    }

    /// Where `other` stands in it as whole words. `q1` also stands in `annq1`.
    fn places<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Range<usize>> + 'a {
        let name = &other.text;
        let may_be_joined = name.starts_with('q') && name.ends_with(char::is_numeric);
        let places = self.text.match_indices(name).map(|(at, _)| at..at + name.len());
        // `v1` is a version, also where a question is called `1`.
        let is_version = move |at: usize| {
            name.starts_with(char::is_numeric)
                && self.text[..at].ends_with('v')
                && self.edges.contains(&(at - 1))
        };
        places.filter(move |place| !is_version(place.start)).filter(move |place| {
            self.edges.contains(&place.end) && (may_be_joined || self.edges.contains(&place.start))
        })
    }
}

const NEAREST_FOLDERS: usize = 8;
/// No file system has longer names.
const LONGEST_NAME: usize = 512;

/// How the file of one question is known.
#[derive(Debug)]
pub(super) enum FileRule {
    Name(Spelling),
    Pattern(String),
}

/// That a file answers a question.
pub(super) struct Fit {
    pub question: usize,
    /// The number of a further upload, as in `q1-2.jff` or `q1 (2).jff`; 0 for the first.
    pub copy: u32,
    /// Whether the name says nothing but the question's.
    pub is_plain: bool,
    /// Whether the name would also do for another question.
    pub is_doubtful: bool,
}

/// The question of the file at `path`, by its own name or else by that of a folder round it.
pub(super) fn fit(rules: &[FileRule], path: &[String], student: &Spelling) -> Option<Fit> {
    let (name, folders) = path.split_last()?;
    let by_folder = |folder: &String| fit_name(rules, folder, student);
    fit_name(rules, name, student).or_else(|| {
        folders
            .iter()
            .rev()
            .take(NEAREST_FOLDERS)
            .find_map(by_folder)
            .map(|fit| Fit { is_plain: false, ..fit })
    })
}

/// What stands before the name of a question, as `ann` does in `ann_q1.jff`.
pub(super) fn prefix<'a>(rules: &[FileRule], name: &'a str) -> Option<&'a str> {
    let nobody = Spelling::of("");
    let question = fit_name(rules, name, &nobody)?.question;
    let fits = |rest| fit_name(rules, rest, &nobody).is_some_and(|fit| fit.question == question);
    let (at, _) = name.rmatch_indices(['_', '-', ' ']).find(|&(at, _)| fits(&name[at + 1..]))?;
    Some(name[..at].trim_end_matches(['_', '-', ' '])).filter(|prefix| !prefix.is_empty())
}

fn fit_name(rules: &[FileRule], name: &str, student: &Spelling) -> Option<Fit> {
    let dot = name.rfind('.').filter(|&dot| name[dot + 1..].starts_with(char::is_alphabetic));
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let whole = fit_stem(rules, stem, extension, student);
    let further = without_copy(stem).and_then(|(first, copy)| {
        Some(Fit { copy, ..fit_stem(rules, first, extension, student)? })
    });
    // A question may itself be called `q1-2`.
    let length = |fit: &Fit| match &rules[fit.question] {
        FileRule::Name(name) => name.text.len(),
        FileRule::Pattern(pattern) => pattern.len(),
    };
    match (whole, further) {
        (Some(whole), Some(further)) if whole.question == further.question => Some(further),
        (Some(whole), Some(further)) if length(&whole) > length(&further) => Some(whole),
        (Some(whole), Some(further)) => Some(Fit {
            is_doubtful: !further.is_plain,
            ..if further.is_plain || stem.ends_with(')') { further } else { whole }
        }),
        (whole, further) => whole.or(further),
    }
}

fn without_copy(stem: &str) -> Option<(&str, u32)> {
    let (first, number) = match stem.strip_suffix(')') {
        Some(open) => open.rsplit_once('(')?,
        None => stem.rsplit_once('-')?,
    };
    Some((first.trim_end(), number.parse().ok().filter(|&copy| copy < 100)?))
}

fn fit_stem(rules: &[FileRule], stem: &str, extension: &str, student: &Spelling) -> Option<Fit> {
    let (spelling, name) = (Spelling::of(stem), format!("{stem}{extension}"));
    let mut found = Vec::new();
    for (question, rule) in rules.iter().enumerate() {
        match rule {
            FileRule::Name(name) => found.extend(spelling.places(name).map(|at| (question, at))),
            FileRule::Pattern(pattern) if matches(pattern, &name) || matches(pattern, stem) => {
                found.push((question, 0..spelling.text.len()));
            }
            FileRule::Pattern(_) => {}
        }
    }
    // The `q1` of `q1b`, or of a student called `aq1`, is only part of a longer name.
    let longer = found.iter().map(|(_, place)| place.clone()).chain(spelling.places(student));
    let longer = longer.collect_vec();
    found.retain(|(_, place)| {
        !longer.iter().any(|all| all != place && all.start <= place.start && place.end <= all.end)
    });
    let (question, place) = found.iter().max_by_key(|(_, place)| place.end)?;
    Some(Fit {
        question: *question,
        copy: 0,
        is_plain: place.len() == spelling.text.len(),
        is_doubtful: found.iter().any(|(other, _)| other != question),
    })
}

/// Whether `name` fits a pattern with `*` and `?`, in any letter case.
fn matches(pattern: &str, name: &str) -> bool {
    let name = name.to_lowercase().nfc().take(LONGEST_NAME).collect_vec();
    // Whether the pattern so far fits the first n characters, for each n.
    let mut fits = (0..=name.len()).map(|n| n == 0).collect_vec();
    for sign in pattern.to_lowercase().nfc() {
        if sign == '*' {
            (1..fits.len()).for_each(|n| fits[n] |= fits[n - 1]);
        } else {
            let longer = name.iter().zip(&fits).map(|(&c, &fit)| fit && (sign == '?' || sign == c));
            fits = std::iter::once(false).chain(longer).collect();
        }
    }
    fits[name.len()]
}
