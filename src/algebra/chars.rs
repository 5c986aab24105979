//! Sets of characters, kept as ranges.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

/// A set of characters. It costs by its ranges, not its members, and is cheap to clone.
///
/// ```
/// use matrix_code::algebra::CharSet;
///
/// let hex = CharSet::from('0'..='9').union(&"abcdef".chars().collect());
/// assert_eq!((hex.len(), hex.to_string()), (16, "[0-9a-f]".into()));
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Arc<[(char, char)]>);

/// The next and the previous character, stepping over the surrogates.
pub(crate) fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

pub(crate) fn before(c: char) -> Option<char> {
    ('\0'..c).next_back()
}

impl CharSet {
    /// From inclusive ranges in any order. A backward range is empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        if ranges.is_empty() { Self::default() } else { Self(ranges.into()) }
    }

    /// The inclusive ranges, rising and with gaps between them.
    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    /// The members, rising.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.iter().map(|&(low, high)| (low..=high).size_hint().0).sum()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `c` is a member.
    pub fn contains(&self, c: char) -> bool {
        let at = self.0.partition_point(|range| range.1 < c);
        self.0.get(at).is_some_and(|range| range.0 <= c)
    }

    /// The members of either.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Self::from_ranges(self.0.iter().chain(other.0.iter()).copied()),
        }
    }

    /// The members of both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&other.complement())
    }

    /// The members that `other` lacks.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    /// Every other character of Unicode.
    #[must_use]
    pub fn complement(&self) -> Self {
        let lows = std::iter::once(Some('\0')).chain(self.0.iter().map(|range| after(range.1)));
        let highs = self.0.iter().map(|range| before(range.0)).chain([Some(char::MAX)]);
        Self::from_ranges(lows.zip(highs).filter_map(|(low, high)| low.zip(high)))
    }

    pub(crate) fn all() -> Self {
        Self::default().complement()
    }

    pub(crate) fn first(&self) -> Option<char> {
        self.0.first().map(|range| range.0)
    }

    /// The first member that is not before `least`.
    pub(crate) fn first_from(&self, least: char) -> Option<char> {
        self.0.get(self.0.partition_point(|range| range.1 < least)).map(|range| range.0.max(least))
    }

    /// The member with `index` members before it.
    pub(crate) fn nth(&self, mut index: usize) -> Option<char> {
        self.0.iter().find_map(|&(low, high)| {
            let found = (low..=high).nth(index);
            index = index.saturating_sub((low..=high).size_hint().0);
            found
        })
    }

    /// The member, if there is exactly one.
    pub(crate) fn single(&self) -> Option<char> {
        match *self.0 {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub(crate) fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(|set| set.0.iter().copied()))
    }

    /// As a bracketed class, with `write` spelling each character that bounds a range.
    pub(crate) fn bracketed(&self, write: impl Fn(char, &mut String)) -> String {
        let negated = self.contains(char::MAX) && self.0[0] != ('\0', char::MAX);
        let listed = if negated { self.complement() } else { self.clone() };
        let mut text = String::from(if negated { "[^" } else { "[" });
        let dash_last = listed.0.contains(&('-', '-'));
        for &(low, high) in listed.0.iter().filter(|&&range| range != ('-', '-')) {
            let mut bound = |c: char, dash: bool| {
                if dash {
                    text.push('-');
                }
                match c {
                    '\\' | '[' | ']' | '^' | '-' | '&' | '~' => text.extend(['\\', c]),
                    _ => write(c, &mut text),
                }
            };
            bound(low, false);
            if low != high {
                bound(high, after(low) != Some(high));
            }
        }
        text + if dash_last { "-]" } else { "]" }
    }
}

/// Whether a reader could not tell what `c` is by looking at it.
pub(crate) fn is_invisible(c: char) -> bool {
    !c.is_ascii_graphic() && c != ' ' && (c.is_whitespace() || c.escape_debug().len() > 1)
}

/// Writes `c`, as an escape if it is invisible.
pub(crate) fn write_visibly(c: char, text: &mut String) {
    match c {
        '\n' => text.push_str("\\n"),
        '\t' => text.push_str("\\t"),
        _ if is_invisible(c) => _ = write!(text, "\\u{{{:x}}}", c as u32),
        _ => text.push(c),
    }
}

impl From<char> for CharSet {
    fn from(c: char) -> Self {
        /// A list of words would otherwise allocate a set for each of its letters.
        static ASCII: LazyLock<Vec<CharSet>> =
            LazyLock::new(|| ('\0'..='\x7f').map(|c| CharSet(Arc::new([(c, c)]))).collect());
        ASCII.get(c as usize).cloned().unwrap_or_else(|| Self(Arc::new([(c, c)])))
    }
}

impl From<RangeInclusive<char>> for CharSet {
    fn from(range: RangeInclusive<char>) -> Self {
        Self::from_ranges([range.into_inner()])
    }
}

impl FromIterator<char> for CharSet {
    fn from_iter<I: IntoIterator<Item = char>>(chars: I) -> Self {
        Self::from_ranges(chars.into_iter().map(|c| (c, c)))
    }
}

impl fmt::Display for CharSet {
    /// As a class of the `.mc` format.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.bracketed(write_visibly))
    }
}

impl fmt::Debug for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
