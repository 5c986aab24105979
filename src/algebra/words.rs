//! Finite sets of words: the cells of a finite-state machine.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::chars::{after, is_invisible, write_visibly};
use super::semiring::operators;
use super::{CharSet, Ordered, Regex, Semiring};
use crate::signs::looks_empty;

/// A finite set of words. It has no closure, because {a}\* is not finite; take
/// [`to_regex`](Self::to_regex) for that.
///
/// Classes stay classes: `[0-9]` to the ninth power is one pattern, not a billion strings.
///
/// ```
/// use matrix_code::algebra::Words;
///
/// let sign = Words::from('+') + Words::from('-') + Words::nil();
/// let signed_digit = sign * Words::from('0'..='9');
/// assert!(signed_digit.contains("-7") && signed_digit.contains("7"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Words {
    nil: bool,
    letters: CharSet,
    /// Sorted, without repeats. A tree would spend a whole node on a set of one word.
    longer: Vec<Box<[CharSet]>>,
}

impl Words {
    /// The set of just the empty word.
    pub fn nil() -> Self {
        Self::one()
    }

    /// Whether `word` is in the set.
    pub fn contains(&self, word: &str) -> bool {
        self.patterns().any(|pattern| match_prefix(pattern, word) == Some(word.len()))
    }

    /// Each word once, shortest first and then by code point. Classes are written out, so this
    /// is for small sets.
    pub fn to_vec(&self) -> Vec<String> {
        let written_out = self.patterns().flat_map(|pattern| {
            let letters = pattern.iter().map(|class| class.chars().collect_vec());
            letters.multi_cartesian_product().map(|word| (word.len(), String::from_iter(word)))
        });
        written_out.sorted().dedup().map(|(_, word)| word).collect()
    }

    /// The same set as an expression, which does have a closure.
    pub fn to_regex(&self) -> Regex<CharSet> {
        let word = |pattern: &[CharSet]| Regex::product(pattern.iter().cloned().map(Regex::atom));
        Regex::sum(self.patterns().map(word))
    }

    /// The set is the union of these; each allows one class at each position.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &[CharSet]> {
        let letters = (!self.letters.is_empty()).then_some(std::slice::from_ref(&self.letters));
        let longer = self.longer.iter().map(Box::as_ref);
        letters.into_iter().chain(longer).chain(self.nil.then_some(&[][..]))
    }

    /// The union of many sets. No word is copied, as it would be by each `+`.
    pub(crate) fn union_of(sets: impl IntoIterator<Item = Self>) -> Self {
        let (mut nil, mut letters, mut longer) = (false, Vec::new(), Vec::new());
        for set in sets {
            nil |= set.nil;
            letters.extend(Some(set.letters).filter(|class| !class.is_empty()));
            longer.extend(set.longer);
        }
        let letters = letters.into_iter().tree_reduce(|a, b| a.union(&b)).unwrap_or_default();
        longer.sort();
        longer.dedup();
        Self { nil, letters, longer }
    }

    fn of_pattern(pattern: Vec<CharSet>) -> Self {
        match &pattern[..] {
            [] => Self::nil(),
            [letters] => letters.clone().into(),
            _ => Self { longer: vec![pattern.into()], ..Self::zero() },
        }
    }

    /// The alternatives as the `.mc` format writes them.
    pub(crate) fn alternatives(&self) -> Vec<String> {
        let mut alternatives = Vec::new();
        for pattern in self.patterns() {
            match (pattern, pattern.iter().map(CharSet::single).collect::<Option<String>>()) {
                ([], _) => alternatives.push("ε".into()),
                ([few], _) if few.len() <= 3 => alternatives.extend(few.chars().map(spell_letter)),
                (_, Some(word)) => alternatives.push(quoted(&word)),
                (_, None) => alternatives.push(pattern.iter().join("")),
            }
        }
        alternatives
    }

    /// The alternatives as a book lists them on an arc.
    pub(crate) fn captions(&self) -> Vec<String> {
        let mut captions = Vec::new();
        for pattern in self.patterns() {
            match (pattern, pattern.iter().map(CharSet::single).collect::<Option<String>>()) {
                (_, Some(word)) => captions.push(caption_of_word(&word)),
                ([class], _) => captions.extend(captions_of_class(class)),
                (_, None) => captions.push(pattern.iter().join("")),
            }
        }
        captions
    }

    /// Whether every word of `pattern` is in the set. It follows one word for each combination
    /// of the set's patterns that still match.
    fn covers(&self, pattern: &[CharSet]) -> bool {
        let rivals = self.patterns().filter(|rival| rival.len() == pattern.len()).collect_vec();
        let mut cases = FxHashSet::from_iter([(0..rivals.len()).collect_vec()]);
        for (position, class) in pattern.iter().enumerate() {
            let mut next = FxHashSet::default();
            for alive in &cases {
                let classes = alive.iter().map(|&rival| &rivals[rival][position]).chain([class]);
                let ranges = classes.flat_map(|class| class.ranges());
                let bounds = ranges.flat_map(|&(low, high)| [Some(low), after(high)]).flatten();
                for c in bounds.filter(|&c| class.contains(c)) {
                    let matching = alive.iter().filter(|&&at| rivals[at][position].contains(c));
                    next.insert(matching.copied().collect_vec());
                }
            }
            cases = next;
        }
        cases.iter().all(|alive| !alive.is_empty())
    }
}

/// The length in bytes of the prefix of `text` that `pattern` matches.
pub(crate) fn match_prefix(pattern: &[CharSet], text: &str) -> Option<usize> {
    let mut rest = text.chars();
    let matches = pattern.iter().all(|class| rest.next().is_some_and(|c| class.contains(c)));
    matches.then(|| text.len() - rest.as_str().len())
}

/// `text` in double quotes, with the escapes of the `.mc` format.
pub(crate) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            _ => write_visibly(c, &mut quoted),
        }
    }
    quoted + "\""
}

/// A word as a book sets it. It is in quotes only where it could be taken for something else.
pub(crate) fn caption_of_word(word: &str) -> String {
    let mut shown = String::new();
    word.chars()
        .for_each(|c| if c == ' ' { shown.push('␣') } else { write_visibly(c, &mut shown) });
    let is_a_sign = word.chars().exactly_one().is_ok_and(looks_empty);
    match word {
        "" => "ε".into(),
        _ if is_a_sign || word.contains([',', '→', '␣', '–']) => format!("‘{shown}’"),
        _ => shown,
    }
}

/// The symbols one by one, with a long run of letters or digits as `a–z`; or else the class.
fn captions_of_class(class: &CharSet) -> Vec<String> {
    const MOST: usize = 16;
    let symbol = |c: char| caption_of_word(&c.to_string());
    let of_range = |&(low, high): &(char, char)| {
        let is_run =
            (low..=high).nth(5).is_some() && (low..=high).all(|c| c.is_ascii_alphanumeric());
        match is_run {
            true => vec![format!("{low}–{high}")],
            false => (low..=high).take(MOST + 1).map(symbol).collect(),
        }
    };
    let listed = class.ranges().iter().flat_map(of_range).take(MOST + 1).collect_vec();
    if listed.len() <= MOST { listed } else { vec![class.to_string()] }
}

fn spell_letter(c: char) -> String {
    let ambiguous = "|,∪\"“”„[ →⟶➔".contains(c) || looks_empty(c) || is_invisible(c);
    if ambiguous { quoted(&c.to_string()) } else { c.into() }
}

impl Semiring for Words {
    fn zero() -> Self {
        Self::default()
    }
    fn one() -> Self {
        Self { nil: true, ..Self::default() }
    }
    fn is_zero(&self) -> bool {
        self.patterns().next().is_none()
    }
    fn plus(&self, other: &Self) -> Self {
        Self {
            nil: self.nil || other.nil,
            letters: self.letters.union(&other.letters),
            longer: self.longer.iter().merge(&other.longer).dedup().cloned().collect(),
        }
    }
    fn times(&self, other: &Self) -> Self {
        // Many pairs may spell one word, so repeats are dropped as they come.
        let mut products = BTreeSet::new();
        for first in self.patterns() {
            products.extend(other.patterns().map(|second| [first, second].concat()));
        }
        Self::union_of(products.into_iter().map(Self::of_pattern))
    }
}

impl Ordered for Words {
    fn is_below(&self, other: &Self) -> bool {
        let is_listed = |pattern| other.longer.binary_search_by_key(&pattern, Box::as_ref).is_ok();
        self.patterns().all(|pattern| is_listed(pattern) || other.covers(pattern))
    }
}

impl PartialEq for Words {
    fn eq(&self, other: &Self) -> bool {
        self.is_below(other) && other.is_below(self)
    }
}

impl Eq for Words {}

operators!(Words);

impl From<CharSet> for Words {
    /// Each member as a word of one letter.
    fn from(letters: CharSet) -> Self {
        Self { letters, ..Self::default() }
    }
}

impl From<char> for Words {
    fn from(letter: char) -> Self {
        CharSet::from(letter).into()
    }
}

impl From<RangeInclusive<char>> for Words {
    fn from(letters: RangeInclusive<char>) -> Self {
        CharSet::from(letters).into()
    }
}

impl From<&str> for Words {
    /// The set of that one word.
    fn from(word: &str) -> Self {
        let mut pattern = Vec::with_capacity(word.chars().count());
        pattern.extend(word.chars().map(CharSet::from));
        Self::of_pattern(pattern)
    }
}

impl<'a> FromIterator<&'a str> for Words {
    fn from_iter<I: IntoIterator<Item = &'a str>>(words: I) -> Self {
        Self::union_of(words.into_iter().map(Self::from))
    }
}

impl fmt::Display for Words {
    /// As a cell of the `.mc` format.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() { f.pad("∅") } else { f.pad(&self.alternatives().join(" | ")) }
    }
}
