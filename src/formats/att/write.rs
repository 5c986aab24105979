//! Writes AT&T text that all three programs read: tabs, two symbols to an arc, and 0 as the start.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use itertools::Itertools;

use super::symbols::{EMPTY, OTHER, SPACE, TAB};
use crate::algebra::{CharSet, Weight, Weighting};
use crate::formats::Written;
use crate::{Error, Fsm, Result, Transducer, Weighted, limits};

/// A file in the making. Its callers' states are numbered from 0, and so are its own, but with the
/// start first.
struct AttText {
    start: usize,
    count: usize,
    /// The arcs of the start, which must come first, and the others.
    arcs: [String; 2],
    /// Each with its weight's field.
    finals: BTreeMap<usize, String>,
    warnings: BTreeSet<&'static str>,
}

fn too_large() -> Error {
    let message =
        "with a line for each symbol, the AT&T text would pass the limit on a file's size";
    Error::TooLarge(format!("{message}; use mc"))
}

impl AttText {
    /// Unless there is just one of `starts`, the start is a new state with no arcs yet.
    fn new(count: usize, starts: &[usize]) -> Self {
        let (start, count) = if let [only] = *starts { (only, count) } else { (count, count + 1) };
        let (arcs, finals, warnings) = Default::default();
        Self { start, count, arcs, finals, warnings }
    }

    fn add_state(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }

    fn number(&self, state: usize) -> usize {
        if state == self.start { 0 } else { state + usize::from(state < self.start) }
    }

    fn symbol(&mut self, symbol: Option<char>) -> Result<Cow<'static, str>> {
        match symbol {
            None => {
                self.warnings
                    .insert("the empty word is @0@; for OpenFst, give that symbol the number 0");
                Ok(EMPTY.into())
            }
            Some(c @ (' ' | '\t')) => {
                self.warnings
                    .insert("a space is @_SPACE_@ and a tab @_TAB_@, which only HFST knows");
                Ok(if c == ' ' { SPACE } else { TAB }.into())
            }
            Some(c) if c.is_control() || c.is_whitespace() => Err(Error::Invalid(format!(
                "AT&T text has no way to name the symbol {c:?}; use mc"
            ))),
            Some(c) => Ok(c.to_string().into()),
        }
    }

    /// A weight with the tab before it, or nothing for 0.
    fn field(&mut self, weight: &Weight) -> String {
        let float = weight.to_f64();
        if !(float as f32).to_string().parse::<Weight>().is_ok_and(|held| held == *weight) {
            self.warnings.insert("a weight is rounded: OpenFst and HFST keep about 7 digits");
        }
        match weight.fraction() {
            _ if weight.is_nought() => String::new(),
            None => if float < 0.0 { "\t-Infinity" } else { "\tInfinity" }.into(),
            Some(_) if weight.is_fractional() => format!("\t{float}"),
            Some(_) => format!("\t{weight}"),
        }
    }

    fn add_arc(
        &mut self,
        from: usize,
        to: usize,
        [input, output]: [&str; 2],
        weight: &str,
    ) -> Result<()> {
        let (from, to) = (self.number(from), self.number(to));
        _ = writeln!(self.arcs[from.min(1)], "{from}\t{to}\t{input}\t{output}{weight}");
        let bytes = self.arcs[0].len() + self.arcs[1].len();
        if bytes as u64 > limits::FILE_BYTES { Err(too_large()) } else { Ok(()) }
    }

    /// An arc has one symbol on each side, so longer words pass through new states.
    fn add_path(
        &mut self,
        mut from: usize,
        to: usize,
        words: [&str; 2],
        mut weight: &str,
    ) -> Result<()> {
        let [mut read, mut write] = words.map(str::chars);
        loop {
            let (input, output) = (self.symbol(read.next())?, self.symbol(write.next())?);
            if read.as_str().is_empty() && write.as_str().is_empty() {
                return self.add_arc(from, to, [&input, &output], weight);
            }
            let next = self.add_state();
            self.add_arc(from, next, [&input, &output], weight)?;
            (from, weight) = (next, "");
        }
    }

    fn add_starts(&mut self, starts: &[usize]) -> Result<()> {
        let start = self.start;
        let mut others = starts.iter().filter(|&&state| state != start);
        others.try_for_each(|&state| self.add_path(start, state, ["", ""], ""))
    }

    fn finish(mut self) -> Result<Written> {
        // The format is told by an arc on the first line and a final state. These change no word.
        if self.arcs[0].is_empty() {
            let dead = self.add_state();
            self.add_path(self.start, dead, ["", ""], "")?;
        }
        if self.finals.is_empty() {
            let unreachable = self.add_state();
            self.finals.insert(unreachable, String::new());
        }
        let mut text = self.arcs.concat();
        for (state, weight) in self.finals.iter().map(|(&s, w)| (self.number(s), w)).sorted() {
            _ = writeln!(text, "{state}{weight}");
        }
        Ok(Written { text, warnings: self.warnings.into_iter().map(String::from).collect() })
    }
}

/// The programs spell the empty word in different ways, so it is removed.
pub fn fsm(fsm: &Fsm) -> Result<Written> {
    let nfa = match fsm.nfa.has_empty_words() {
        true => Cow::Owned(fsm.nfa.without_empty_words().ok_or_else(too_large)?),
        false => Cow::Borrowed(&fsm.nfa),
    };
    let starts = nfa.starts.iter().map(|&state| state as usize).collect_vec();
    let mut text = AttText::new(nfa.len(), &starts);
    let sources = nfa.states().map(|state| (state as usize, state));
    let copied = nfa.starts.iter().filter(|_| starts.len() > 1).map(|&state| (nfa.len(), state));
    // A class that holds most of Unicode is what the file does not name.
    let is_open = |class: &CharSet| 2 * class.len() > CharSet::all().len();
    let mut used = BTreeSet::new();
    for (from, state) in sources.chain(copied) {
        text.finals.extend(nfa.is_final(state).then(|| (from, String::new())));
        for arc in nfa.arcs(state) {
            let class = nfa.alphabet.class(arc.letter);
            used.insert(arc.letter);
            if is_open(class) {
                text.warnings
                    .insert("any other symbol is @_IDENTITY_SYMBOL_@, which OpenFst does not know");
                text.add_arc(from, arc.to as usize, [OTHER; 2], "")?;
                continue;
            }
            for symbol in class.chars().map(String::from) {
                text.add_path(from, arc.to as usize, [&symbol; 2].map(String::as_str), "")?;
            }
        }
    }
    // The format lists no alphabet, so the symbols that are on no arc lead to a dead state.
    let used = used.into_iter().map(|letter| nfa.alphabet.class(letter)).collect_vec();
    let unnamed = match used.iter().any(|class| is_open(class)) {
        true => CharSet::union_of(used).complement(),
        false => fsm.alphabet().difference(&CharSet::union_of(used)),
    };
    if !unnamed.is_empty() && !is_open(&unnamed) {
        let dead = text.add_state();
        for symbol in unnamed.chars().map(String::from) {
            text.add_path(text.start, dead, [&symbol; 2].map(String::as_str), "")?;
        }
    }
    text.finish()
}

pub fn weighted(weighted: &Weighted) -> Result<Written> {
    if weighted.weighting() != Weighting::Tropical {
        return Err(Error::Invalid(format!(
            "the weights of AT&T text are tropical, and these are over {}; use mc",
            weighted.weighting()
        )));
    }
    let starts = weighted.starts().map(|state| state.index()).collect_vec();
    let mut text = AttText::new(weighted.machine().written_states().len(), &starts);
    text.add_starts(&starts)?;
    for (from, word, weight, to) in weighted.arcs() {
        let weight = text.field(weight);
        text.add_path(from.index(), to.index(), [word; 2], &weight)?;
    }
    for state in weighted.machine().written_states() {
        if let Some(weight) = weighted.final_weight(state) {
            let weight = text.field(&weight);
            text.finals.insert(state.index(), weight);
        }
    }
    text.finish()
}

pub fn transducer(transducer: &Transducer) -> Result<Written> {
    let starts = transducer.starts().map(|state| state.index()).collect_vec();
    let mut text = AttText::new(transducer.machine().written_states().len(), &starts);
    text.finals.extend((0..text.count).map(|state| (state, String::new())));
    text.add_starts(&starts)?;
    if transducer.starts().any(|state| !transducer.output_of(state).is_empty()) {
        text.warnings.insert("it is written as a Mealy machine, without the first output");
    }
    for (from, step, to) in transducer.moves() {
        text.add_path(from.index(), to.index(), [&step.read, &step.write], "")?;
    }
    if transducer.moves().all(|(_, step, _)| step.read == step.write) {
        text.warnings
            .insert("each output equals its input, so the text reads back as an automaton");
    }
    text.finish()
}
