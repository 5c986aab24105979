//! Homomorphisms and regular substitutions, forwards and backwards.

use std::borrow::Cow;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::Fsm;
use super::nfa::{EMPTY, Nfa, NfaBuilder};
use super::quotient::Leads;
use crate::algebra::CharSet;
use crate::{Budget, Result};

/// A word or a language for each of some symbols. With words alone it is a homomorphism.
///
/// ```
/// use matrix_code::{Budget, Fsm, fsm::Substitution};
///
/// let h = Substitution::default().with_word('a', "01").with_word('b', "");
/// assert!(Fsm::from_regex("(ab)*c")?.image(&h, Budget::default())?.accepts("0101c"));
/// assert!(Fsm::from_regex("01")?.inverse_image(&h, Budget::default())?.accepts("bab"));
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Substitution(pub(crate) BTreeMap<char, Image>);

#[derive(Clone, Debug)]
pub(crate) enum Image {
    Word(String),
    Language(Box<Fsm>),
}

impl Substitution {
    /// With `symbol` sent to `word`, in place of anything that it was sent to before.
    #[must_use]
    pub fn with_word(mut self, symbol: char, word: &str) -> Self {
        self.0.insert(symbol, Image::Word(word.into()));
        self
    }

    /// With `symbol` sent to any word of `language`.
    #[must_use]
    pub fn with_language(mut self, symbol: char, language: Fsm) -> Self {
        self.0.insert(symbol, Image::Language(Box::new(language)));
        self
    }

    pub(crate) fn named_symbols(&self) -> CharSet {
        self.0.keys().copied().collect()
    }

    pub(crate) fn image_symbols(&self) -> CharSet {
        CharSet::union_of(&self.0.values().map(Image::symbols).collect_vec())
    }
}

impl Image {
    fn symbols(&self) -> CharSet {
        match self {
            Self::Word(word) => word.chars().collect(),
            Self::Language(fsm) => fsm.alphabet(),
        }
    }

    fn automaton(&self) -> Result<Cow<'_, Nfa>> {
        if let Self::Language(fsm) = self {
            return Ok(Cow::Borrowed(&fsm.nfa));
        }
        let mut builder = NfaBuilder::default();
        let (from, to) = (builder.add_state(), builder.add_state());
        builder.starts.push(from);
        builder.finals[to as usize] = true;
        self.lay(&mut builder, from, to);
        Ok(Cow::Owned(builder.finish()?))
    }

    /// Adds paths from `from` to `to` that read it, through states of their own.
    fn lay(&self, builder: &mut NfaBuilder, from: u32, to: u32) {
        match self {
            Self::Word(word) if word.is_empty() => builder.add_arc(from, EMPTY, to),
            Self::Word(word) => {
                let mut at = from;
                for (position, c) in word.char_indices() {
                    let is_last = position + c.len_utf8() == word.len();
                    let next = if is_last { to } else { builder.add_state() };
                    let label = builder.label(&c.into());
                    builder.add_arc(at, label, next);
                    at = next;
                }
            }
            Self::Language(fsm) => {
                let (nfa, first) = (&fsm.nfa, builder.finals.len() as u32);
                builder.finals.resize(first as usize + nfa.len(), false);
                let labels = nfa.alphabet.classes().iter().map(|c| builder.label(c)).collect_vec();
                nfa.starts.iter().for_each(|state| builder.add_arc(from, EMPTY, first + state));
                nfa.final_states().for_each(|state| builder.add_arc(first + state, EMPTY, to));
                for (state, arc) in nfa.all_arcs() {
                    let label = labels.get(arc.letter as usize).copied().unwrap_or(EMPTY);
                    builder.add_arc(first + state, label, first + arc.to);
                }
            }
        }
    }
}

impl Fsm {
    /// The words of this machine, with each symbol replaced as `substitution` says. A symbol that
    /// it does not name stays as it is.
    ///
    /// # Errors
    ///
    /// When the result would have more states than the budget allows.
    pub fn image(&self, substitution: &Substitution, budget: Budget) -> Result<Self> {
        let named = substitution.named_symbols();
        let fsm = self.taking_in(|| named.clone())?;
        let nfa = &fsm.nfa;
        let mut builder = NfaBuilder::default();
        builder.starts.clone_from(&nfa.starts);
        builder.finals.clone_from(&nfa.finals);
        builder.label(&substitution.image_symbols());
        // For each letter, the label of its symbols that stay, and the images of the others.
        let mut fates = Vec::new();
        for class in nfa.alphabet.classes() {
            let images =
                class.intersection(&named).chars().map(|c| &substitution.0[&c]).collect_vec();
            let staying = Some(class.difference(&named)).filter(|rest| !rest.is_empty());
            fates.push((staying.map(|rest| builder.label(&rest)), images));
        }
        let of_empty_word = (Some(EMPTY), Vec::new());
        for (from, arc) in nfa.all_arcs() {
            let (staying, images) = fates.get(arc.letter as usize).unwrap_or(&of_empty_word);
            if let Some(label) = *staying {
                builder.add_arc(from, label, arc.to);
            }
            for image in images {
                image.lay(&mut builder, from, arc.to);
                budget.check_size(builder.finals.len(), 20 * builder.arcs.len())?;
            }
        }
        Ok(Self::from_nfa(&self.name, Nfa { names: nfa.names_and(&[]), ..builder.finish()? }))
    }

    /// The words whose image this machine accepts, over the symbols that `substitution` names and
    /// no others. Where a symbol stands for a language, one accepted image is enough.
    ///
    /// The result has this machine's states, and a homomorphism takes a DFA to a DFA.
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn inverse_image(&self, substitution: &Substitution, budget: Budget) -> Result<Self> {
        let fsm = self.taking_in(|| substitution.image_symbols())?;
        let mut builder = NfaBuilder::default();
        builder.starts.clone_from(&fsm.nfa.starts);
        builder.finals = fsm.nfa.finals_by_empty_words();
        let mut steps = 0;
        for (&symbol, image) in &substitution.0 {
            let (label, image) = (builder.label(&symbol.into()), image.automaton()?);
            let [nfa, image] = fsm.nfa.aligned(&image)?;
            for from in nfa.states() {
                let leads = Leads::new(&nfa, &[from], &image, budget)?;
                leads.states().for_each(|to| builder.add_arc(from, label, to));
                budget.check_size(nfa.len(), 20 * builder.arcs.len())?;
                steps += leads.pairs_seen() as u64;
                if steps > budget.steps {
                    return Err(budget.out_of_steps().into());
                }
            }
        }
        Ok(Self::from_nfa(&self.name, Nfa { names: fsm.nfa.names_and(&[]), ..builder.finish()? }))
    }
}
