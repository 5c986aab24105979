//! The Myhill–Nerode classes, the syntactic monoid and the pumping lemma.

use itertools::Itertools;

use super::summaries::{class_expression, class_table, spelt, suffix_table, suffixes_of_last};
use super::{Passage, Working, check_size, within_limit};
use crate::fsm::nfa::{Names, Nfa};
use crate::fsm::{Monoid, Split, Syntax};
use crate::text::count;
use crate::{Budget, Error, Fsm, Result, limits};

pub(super) const MARKS: &str = "→ marks the start, and * a final state.";

impl Working {
    /// The classes with an expression for each, why their words belong together, and the suffixes
    /// that keep them apart.
    pub fn classes(fsm: &Fsm, syntax: Syntax) -> Result<Self> {
        let (mut working, budget) = (Self::default(), Budget::default());
        let classes = fsm.classes(budget)?;
        let mut dfa = Nfa::clone(&classes[0].dfa);
        check_size(&dfa)?;
        dfa.names = Names::Listed(
            classes.iter().map(|class| format!("[{}]", spelt(class.word()))).collect(),
        );
        working.machine(
            &format!(
                "Words u and v are equivalent when, for every suffix z, the language has both uz \
                 and vz or neither. Take the minimal complete DFA, and call each state [w] after a \
                 shortest word w that leads to it. {MARKS}"
            ),
            &dfa,
        )?;
        working.say(
            "No suffix can tell apart two words that lead to the same state. So each of these \
             sets lies within one class, and together they hold every word.",
        );
        let rows =
            classes.iter().map(|c| (c.word(), c.is_final(), class_expression(c, syntax, budget)));
        working.0.push(Passage::Table(class_table(rows)));
        if classes.len() == 1 {
            working.say("So there is exactly one class.");
            return Ok(working);
        }
        working.say(
            "No two of the sets lie in the same class. The suffix in row [u] and column [v] puts \
             just one of u and v into the language.",
        );
        let suffixes: Vec<_> = (1..=classes.len())
            .map(|end| suffixes_of_last(&classes[..end], budget))
            .try_collect()?;
        let rows = classes.iter().zip(&suffixes).map(|(class, row)| (class.word(), &row[..]));
        working.0.push(Passage::Table(suffix_table(&rows.collect_vec())));
        working.say(format!(
            "So there are exactly {0} classes, and no complete DFA for the language has fewer \
             than {0} states.",
            classes.len()
        ));
        Ok(working)
    }

    /// The matrices, their table, and the powers that show whether the language is star-free.
    pub fn monoid(fsm: &Fsm) -> Result<Self> {
        let (mut working, most) = (Self::default(), limits::WORKING_STATES);
        let minimal = Fsm::from_nfa(fsm.name(), fsm.minimal_complete(Budget::default())?);
        working.machine(
            &format!(
                "The syntactic monoid is made of what words do to the states of the minimal \
                 complete DFA. {MARKS}"
            ),
            &minimal.nfa,
        )?;
        let monoid = within_limit(|budget| minimal.monoid(budget)).map_err(|_| {
            Error::TooLarge(format!("the steps are shown for monoids of up to {most} elements"))
        })?;
        working.say(format!(
            "The matrix of a word has a 1 in row p and column q when the word leads from p to q; \
             the states are in the order {}. The matrix of uv is the Boolean product of those of \
             u and v. Begin with ε, and add one symbol at a time until no new matrix appears. \
             That gives {}, each named after a shortest word.",
            monoid.states().join(", "),
            count(monoid.size(), "element")
        ));
        working.0.push(Passage::Table(monoid.element_table()));
        if let Some(aliases) = monoid.aliases() {
            working.say(aliases);
        }
        working.say("Row u and column v of the multiplication table hold the element of uv.");
        working.0.push(Passage::Table(monoid.product_table()));
        working.powers(&monoid);
        Ok(working)
    }

    fn powers(&mut self, monoid: &Monoid) {
        // As far as the first that has come before.
        let powers = |element| {
            let mut powers = vec![element];
            while powers.iter().all_unique() {
                powers.push(monoid.product(powers[powers.len() - 1], element));
            }
            powers.iter().map(|&power| spelt(&monoid.word(power))).join(", ") + ", …"
        };
        self.say(
            "By Schützenberger's theorem, the language is star-free just when the monoid is \
             aperiodic: for each element m, the powers m, mm, mmm, … must become constant.",
        );
        let row = |element| vec![spelt(&monoid.word(element)), powers(element)];
        let headings = ["m".into(), "its powers".into()];
        let Some(element) = monoid.periodic_element() else {
            self.list(headings, (0..monoid.size()).map(row));
            return self.say("They all do. The monoid is aperiodic, so the language is star-free.");
        };
        self.list(headings, [row(element)]);
        self.say(format!(
            "These never do, because {} takes the states round the cycle {}. The monoid is not \
             aperiodic, so the language is not star-free.",
            spelt(&monoid.word(element)),
            monoid.cycle_text(element)
        ));
    }

    /// The run as far as its first repeated state, the split, and some pumped words.
    pub fn pump(fsm: &Fsm, word: &str) -> Result<Self> {
        let mut working = Self::default();
        let pumping = fsm.pump(word, Budget::default())?;
        let (nfa, length) = (&pumping.nfa, pumping.length);
        let states = count(length, "state");
        let text = format!("This automaton has {states}, so {length} is a pumping length. {MARKS}");
        working.machine(&text, nfa)?;
        if pumping.accepted {
            let run = if nfa.is_deterministic() { "the run" } else { "an accepting run" };
            working.say(format!("Follow {run} on {} until a state comes again.", spelt(word)));
            let row =
                |&(state, read): &(u32, usize)| vec![spelt(&word[..read]), nfa.name(state).into()];
            working.list(["read".into(), "state".into()], pumping.path.iter().map(row));
        }
        let Some(Split { x, y, z, state }) = &pumping.split else {
            working.say(format!("The word {} {}.", spelt(word), pumping.obstacle(word)));
            return Ok(working);
        };
        working.say(format!(
            "State {state} comes twice. Let x be what is read before the first visit, y what is \
             read between the two, and z the rest."
        ));
        working.display([format!("x = {}, y = {}, z = {}", spelt(x), spelt(y), spelt(z))]);
        let looped = y.chars().count();
        working.say(format!(
            "Then |y| = {looped} > 0 and |xy| = {} ≤ {length}. Since y leads from {state} back to \
             {state}, it can be left out or repeated any number of times, and z still leads on to \
             a final state. So the language has all of",
            x.chars().count() + looped
        ));
        let pumped = |times| {
            format!("x{}z = {}", "y".repeat(times), spelt(&format!("{x}{}{z}", y.repeat(times))))
        };
        working.display((0..4).map(pumped).chain(["…".into()]));
        Ok(working)
    }
}
