//! Normal forms, quotients, shuffles and substitutions.

use itertools::Itertools;

use super::summaries::spelt;
use super::theory::MARKS;
use super::{Working, check_size, within_limit};
use crate::algebra::Words;
use crate::fsm::nfa::Nfa;
use crate::fsm::quotient::Leads;
use crate::fsm::subsets::Closer;
use crate::fsm::substitution::Image;
use crate::fsm::{Side, Substitution, Syntax};
use crate::{Budget, Fsm, NormalForm, Result};

/// Symbols up to which a language is written in textbook syntax, which has no classes.
const MOST_SPELT_OUT: usize = 10;

impl Working {
    /// The closures, the useless states or the missing arcs, and then the machine in that form.
    pub fn normalize(fsm: &Fsm, form: NormalForm) -> Result<Self> {
        let (mut working, nfa) = (Self::default(), &fsm.nfa);
        working.machine(&format!("Start from this automaton. {MARKS}"), nfa)?;
        let sentence = match form {
            NormalForm::NoEpsilon => working.closures(nfa),
            NormalForm::Trim => working.useful_states(nfa),
            // The other forms are refused below.
            _ => working.missing_arcs(nfa),
        };
        working.machine(sentence, &within_limit(|budget| fsm.normalize(form, budget))?.nfa)?;
        Ok(working)
    }

    fn closures(&mut self, nfa: &Nfa) -> &'static str {
        if !nfa.has_empty_words() {
            return "It has no ε-move, so it stays as it is.";
        }
        self.say("The ε-closure E(q) holds q and every state that ε-moves alone lead to from q.");
        let mut closer = Closer::new(nfa);
        let row = |state| {
            let closure = closer.closure(nfa, vec![state]);
            vec![nfa.name(state).into(), nfa.set_name(closure.into_iter())]
        };
        self.list(["state".into(), "ε-closure".into()], nfa.states().map(row));
        self.say("For each state q and symbol a, take the closure, read a, and close again:");
        self.display(["δ'(q, a) = E(δ(E(q), a))".into()]);
        "A state is final when its closure holds a final state. The ε-moves can now go."
    }

    fn useful_states(&mut self, nfa: &Nfa) -> &'static str {
        let (reachable, live) = (nfa.reachable(), nfa.live());
        let set = |holds: &dyn Fn(usize) -> bool| {
            nfa.set_name(nfa.states().filter(|&state| holds(state as usize)))
        };
        let is_useful = |state: usize| reachable[state] && live[state];
        self.say("A state is useful when the start leads to it, and it leads to a final state.");
        self.display([
            format!("reached from the start: {}", set(&|state| reachable[state])),
            format!("leading to a final state: {}", set(&|state| live[state])),
            format!("useless: {}", set(&|state| !is_useful(state))),
        ]);
        match (0..nfa.len()).filter(|&state| is_useful(state)).count() {
            0 => "No state is useful, so the language is empty. Keep only a start state.",
            all if all == nfa.len() => "Every state is useful, so the automaton stays as it is.",
            _ => "Delete the useless states, with every arc into them or out of them.",
        }
    }

    fn missing_arcs(&mut self, nfa: &Nfa) -> &'static str {
        if nfa.is_complete() {
            return "Every state has an arc for every symbol, so it stays as it is.";
        }
        let row = |state| {
            let letters = 0..nfa.alphabet.len() as u32;
            let missing = letters.filter(|&letter| nfa.arcs_on(state, letter).next().is_none());
            let symbols =
                missing.map(|letter| Words::from(nfa.alphabet.class(letter).clone())).join(", ");
            (!symbols.is_empty()).then(|| vec![nfa.name(state).into(), symbols])
        };
        self.say("These arcs are missing.");
        self.list(["state".into(), "has no arc on".into()], nfa.states().filter_map(row));
        "Send each of them to a new dead state, which is not final and which no symbol leaves."
    }

    /// For each state, the word of `divisor` that makes it final, or on the left a start state.
    pub fn quotient(fsm: &Fsm, divisor: &Fsm, side: Side) -> Result<Self> {
        let mut working = Self::default();
        let [nfa, guide] = fsm.aligned(divisor)?;
        check_size(&guide)?;
        let (definition, test, heading, change) = match side {
            Side::Right => (
                "A/B = {x : xy is in A for some y in B}",
                "For each state, look for a word y of B that leads from it to a final state.",
                "a shortest y",
                "Keep the arcs and the start. The final states are now just those that have a y.",
            ),
            Side::Left => (
                "B\\A = {y : xy is in A for some x in B}",
                "For each state, look for a word x of B that leads to it from the start.",
                "a shortest x",
                "Keep the arcs and the final states, and start in any state that has an x.",
            ),
        };
        working.say("Call the first language A and the second B. The quotient is");
        working.display([definition.into()]);
        working.machine(&format!("Take this automaton for A. {MARKS}"), &nfa)?;
        let leads = Leads::on_side(&nfa, &guide, side, Budget::default())?;
        let row = |state| {
            let word = leads.letters_back_from(state).map(|mut letters| {
                // On the right the search itself went backwards.
                if side == Side::Left {
                    letters.reverse();
                }
                spelt(&String::from_iter(
                    letters.iter().map(|&letter| nfa.alphabet.example(letter)),
                ))
            });
            vec![nfa.name(state).into(), word.unwrap_or_else(|| "(none)".into())]
        };
        working.say(test);
        working.list(["state".into(), heading.into()], nfa.states().map(row));
        let result = fsm.quotient(divisor, side, Budget::default())?.nfa;
        let mut change = change.to_owned();
        if result.len() > nfa.len() {
            let start = result.name(result.starts[0]);
            change += &format!(" A new start state, {start}, has an ε-move to each start.");
        }
        working.machine(&change, &result)?;
        Ok(working)
    }

    /// The two machines, and the table of pairs in which either of them moves.
    pub fn shuffle(left: &Fsm, right: &Fsm) -> Result<Self> {
        let mut working = Self::default();
        let [first, second] = left.aligned(right)?;
        working.machine(&format!("Take this automaton for the first language. {MARKS}"), &first)?;
        working.machine("Take this one for the second.", &second)?;
        working.say("Run the two side by side. Each symbol is read by one, while the other waits:");
        working.display(["δ((p,q), a) = {(r,q) : r in δ₁(p, a)} ∪ {(p,r) : r in δ₂(q, a)}".into()]);
        working.machine(
            "A pair is final when both of its states are. These are the pairs that can be reached.",
            &within_limit(|budget| left.shuffle(right, budget))?.nfa,
        )?;
        Ok(working)
    }

    /// The machine with each arc replaced by its symbol's image.
    pub fn image(fsm: &Fsm, substitution: &Substitution) -> Result<Self> {
        let given = fsm.taking_in(|| substitution.named_symbols())?;
        let (mut working, has_languages) = Self::substituting(&given, substitution)?;
        let mut text = String::from(if has_languages {
            "Replace each arc on a symbol s by a fresh copy of an automaton for h(s), joined to \
             the arc's ends by ε-moves. For a single word, a path that reads it will do."
        } else {
            "Replace each arc on a symbol s by a path that reads h(s), through new states if it \
             has several symbols."
        });
        let staying = given.alphabet().difference(&substitution.named_symbols());
        if !staying.is_empty() {
            text += &format!(" The arcs on {} stay as they are.", Words::from(staying));
        }
        text += " The result accepts h(L).";
        working.machine(&text, &within_limit(|budget| fsm.image(substitution, budget))?.nfa)?;
        Ok(working)
    }

    /// The machine in which each symbol does what its image did.
    pub fn inverse_image(fsm: &Fsm, substitution: &Substitution) -> Result<Self> {
        let given = fsm.taking_in(|| substitution.image_symbols())?;
        let (mut working, has_languages) = Self::substituting(&given, substitution)?;
        working.say("Keep the states. On a symbol s, go wherever reading h(s) would have led:");
        working.display(["δ'(q, s) = δ*(q, h(s))".into()]);
        let finals = match given.nfa.has_empty_words() {
            true => "A state is final when its ε-closure holds a final state.",
            false => "The start and the final states stay.",
        };
        let condition = if has_languages { "some word of h(w)" } else { "h(w)" };
        working.machine(
            &format!("{finals} The result accepts w just when {condition} is in L."),
            &fsm.inverse_image(substitution, Budget::default())?.nfa,
        )?;
        Ok(working)
    }

    /// The opening of both, and whether some symbol stands for a language.
    fn substituting(fsm: &Fsm, substitution: &Substitution) -> Result<(Self, bool)> {
        let mut working = Self::default();
        let has_languages =
            substitution.0.values().any(|image| matches!(image, Image::Language(_)));
        let equation = |(symbol, image): (&char, &Image)| {
            let image = match image {
                Image::Word(word) => spelt(word),
                Image::Language(language) => {
                    check_size(&language.nfa)?;
                    let is_wide = language.alphabet().len() > MOST_SPELT_OUT;
                    let syntax = if is_wide { Syntax::Practical } else { Syntax::Textbook };
                    format!("L({})", syntax.write(&language.to_expression(Budget::default())?)?)
                }
            };
            Ok(format!("h({symbol}) = {image}"))
        };
        working.say(if has_languages { "The substitution is" } else { "The homomorphism is" });
        working.display(substitution.0.iter().map(equation).collect::<Result<Vec<_>>>()?);
        working.machine(&format!("Take this automaton for the language L. {MARKS}"), &fsm.nfa)?;
        Ok((working, has_languages))
    }
}
