//! A proof of unambiguity that needs no parser, and so serves palindromes.
//!
//! A grammar is unambiguous if no two bodies of a variable share a word, and no word of a body can
//! be cut in two ways. Lengths, and the symbols at the ends of words, often show both.

use itertools::Itertools;

use crate::algebra::{CharSet, Semiring};
use crate::grammar::{Grammar, Symbol};

/// The symbols that begin, end and stand in the words of a language.
#[derive(Clone, Default, PartialEq)]
struct Ends {
    has_empty_word: bool,
    first: CharSet,
    last: CharSet,
    all: CharSet,
}

impl Ends {
    fn of(word: &str) -> Self {
        let (first, last) = (word.chars().take(1).collect(), word.chars().rev().take(1).collect());
        Self { has_empty_word: false, first, last, all: word.chars().collect() }
    }
}

impl Semiring for Ends {
    fn zero() -> Self {
        Self::default()
    }
    fn one() -> Self {
        Self { has_empty_word: true, ..Self::default() }
    }
    fn is_zero(&self) -> bool {
        !self.has_empty_word && self.all.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        Self {
            has_empty_word: self.has_empty_word || other.has_empty_word,
            first: self.first.union(&other.first),
            last: self.last.union(&other.last),
            all: self.all.union(&other.all),
        }
    }
    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero();
        }
        let both = self.plus(other);
        Self {
            has_empty_word: self.has_empty_word && other.has_empty_word,
            first: if self.has_empty_word { both.first } else { self.first.clone() },
            last: if other.has_empty_word { both.last } else { other.last.clone() },
            all: both.all,
        }
    }
}

/// What is known of the words of a sentential form.
struct Silhouette {
    ends: Ends,
    shortest: usize,
    longest: usize,
}

fn are_disjoint(a: &CharSet, b: &CharSet) -> bool {
    a.intersection(b).is_empty()
}

impl Silhouette {
    fn shares_no_word_with(&self, other: &Self) -> bool {
        let (a, b) = (&self.ends, &other.ends);
        self.longest < other.shortest
            || other.longest < self.shortest
            || !(a.has_empty_word && b.has_empty_word)
                && (are_disjoint(&a.first, &b.first) || are_disjoint(&a.last, &b.last))
    }

    fn has_one_length(&self) -> bool {
        self.shortest == self.longest && self.longest < usize::MAX
    }

    /// Between two cuts would lie a piece that ends a word of this and begins one of `rest`.
    fn then(&self, rest: &Self) -> Option<Self> {
        let has_one_cut = self.has_one_length()
            || rest.has_one_length()
            || are_disjoint(&self.ends.all, &rest.ends.first)
            || are_disjoint(&self.ends.last, &rest.ends.all);
        has_one_cut.then(|| Self {
            ends: self.ends.times(&rest.ends),
            shortest: self.shortest.saturating_add(rest.shortest),
            longest: self.longest.saturating_add(rest.longest),
        })
    }
}

impl Grammar {
    /// Whether that proof succeeds within `effort`. The grammar must be trimmed.
    pub(super) fn has_no_overlap(&self, effort: usize) -> bool {
        let heads = 0..self.variables.len();
        if heads.clone().map(|head| self.rules_of(head).len().pow(2)).sum::<usize>() > effort {
            return false;
        }
        let ends = self.settle(Ends::of);
        let (shortest, longest) = (self.shortest_lengths(), self.longest_lengths());
        let of_symbol = |symbol: Symbol| Silhouette {
            ends: symbol
                .variable()
                .map_or_else(|| Ends::of(self.text_of(symbol)), |v| ends[v].clone()),
            shortest: self.form_length(&[symbol], &shortest),
            longest: self.form_length(&[symbol], &longest),
        };
        let of_body = |body: &[Symbol]| {
            let empty = Silhouette { ends: Ends::one(), shortest: 0, longest: 0 };
            body.iter().try_rfold(empty, |rest, &symbol| of_symbol(symbol).then(&rest))
        };
        heads.into_iter().all(|head| {
            let bodies: Option<Vec<_>> =
                self.rules_of(head).iter().map(|rule| of_body(&rule.body)).collect();
            bodies.is_some_and(|bodies| {
                bodies.iter().array_combinations().all(|[a, b]| a.shares_no_word_with(b))
            })
        })
    }
}
