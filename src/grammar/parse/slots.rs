//! A grammar's rules as one flat array of the places where a dot can stand.

use crate::algebra::Semiring;
use crate::grammar::{Grammar, Symbol};

/// What comes after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ahead {
    /// The character at that byte of that terminal.
    Letter {
        letter: char,
        terminal: u32,
        offset: u32,
    },
    Variable(u32),
    /// The end of a rule for that variable.
    End(u32),
    /// The end of the word.
    Accept,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct RuleSlot {
    pub ahead: Ahead,
    /// Has the [`bit_of`] each character that can come next, and all bits if the rule can end here.
    pub lookahead: u64,
}

/// The first slots are the ends, one for each variable and shared by its rules. The slot after
/// any other is the next in the array.
#[derive(Clone, Debug)]
pub(super) struct Slots {
    pub all: Vec<RuleSlot>,
    /// The first slot of each rule, unless the rule derives no word but the empty one.
    pub of_rule: Vec<Option<u32>>,
    /// Before the start variable.
    pub start: u32,
    /// For each variable, whether the empty word is its only word. Those get no slot, so that they
    /// cannot hide right recursion.
    pub is_silent: Vec<bool>,
}

/// The lookahead at the end of the word.
pub(super) const AT_END: u64 = 1 << 63;

/// Characters may share a bit, which only makes the parser try more.
pub(super) fn bit_of(letter: char) -> u64 {
    1 << (letter as u32 % 63)
}

/// How the words of a language begin.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Beginnings {
    letters: u64,
    has_empty_word: bool,
}

impl Beginnings {
    fn of(word: &str) -> Self {
        Self { letters: word.chars().next().map_or(0, bit_of), has_empty_word: false }
    }

    fn lookahead(self) -> u64 {
        if self.has_empty_word { u64::MAX } else { self.letters }
    }
}

impl Semiring for Beginnings {
    fn zero() -> Self {
        Self { letters: 0, has_empty_word: false }
    }
    fn one() -> Self {
        Self { letters: 0, has_empty_word: true }
    }
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
    fn plus(&self, other: &Self) -> Self {
        let has_empty_word = self.has_empty_word || other.has_empty_word;
        Self { letters: self.letters | other.letters, has_empty_word }
    }
    fn times(&self, other: &Self) -> Self {
        match self.has_empty_word {
            _ if other.is_zero() => Self::zero(),
            true => Self { letters: self.letters | other.letters, ..*other },
            false => *self,
        }
    }
}

impl Slots {
    pub fn of(grammar: &Grammar) -> Self {
        let beginnings = grammar.settle(Beginnings::of);
        let end = |head: usize| RuleSlot { ahead: Ahead::End(head as u32), lookahead: u64::MAX };
        let mut slots = Self {
            all: (0..beginnings.len()).map(end).collect(),
            of_rule: Vec::new(),
            start: beginnings.len() as u32,
            is_silent: beginnings.iter().map(|&of| of == Beginnings::one()).collect(),
        };
        let start = [Ahead::Variable(Grammar::START as u32), Ahead::Accept];
        slots.all.extend(start.map(|ahead| RuleSlot { ahead, lookahead: u64::MAX }));
        for rule in grammar.rules() {
            // From the right, since a slot's lookahead depends on what follows it.
            let (mut backwards, mut rest) = (vec![end(rule.head)], Beginnings::one());
            for &symbol in rule.body.iter().rev() {
                match symbol {
                    Symbol::Variable(variable) if slots.is_silent[variable] => {}
                    Symbol::Variable(variable) => {
                        rest = beginnings[variable].times(&rest);
                        let ahead = Ahead::Variable(variable as u32);
                        backwards.push(RuleSlot { ahead, lookahead: rest.lookahead() });
                    }
                    Symbol::Terminal(terminal) => {
                        let word = grammar.text_of(symbol);
                        rest = Beginnings::of(word).times(&rest);
                        for (offset, letter) in word.char_indices().rev() {
                            let (terminal, offset) = (terminal as u32, offset as u32);
                            let ahead = Ahead::Letter { letter, terminal, offset };
                            backwards.push(RuleSlot { ahead, lookahead: bit_of(letter) });
                        }
                    }
                }
            }
            slots.of_rule.push((rest.letters != 0).then_some(slots.all.len() as u32));
            slots.all.extend(backwards.into_iter().rev());
        }
        slots
    }

    /// Where the dot stands once it has passed what is ahead of `slot`.
    #[inline]
    pub fn after(&self, slot: u32) -> u32 {
        match self.all[slot as usize + 1].ahead {
            Ahead::End(head) => head,
            _ => slot + 1,
        }
    }

    #[inline]
    pub fn is_end(&self, slot: u32) -> bool {
        slot < self.start
    }
}
