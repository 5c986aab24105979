//! Normal forms of grammars, and operations on them.

use itertools::Itertools;

use super::Working;
use super::summaries::spelt;
use super::theory::MARKS;
use crate::fsm::Substitution;
use crate::fsm::substitution::Image;
use crate::grammar::normal::Pass;
use crate::grammar::{GrammarOperation, Symbol};
use crate::{Budget, Error, Fsm, Grammar, NormalForm, Result, limits};

const TRIPLES: &str = "A variable [p,A,q] derives the words of A that lead the automaton from p to \
    q. The start leads to those that go from a start state to a final one. Copy each rule with \
    states round its symbols in every way that fits the arcs, and keep the copies that are of use.";

impl Working {
    /// The stages of [`Grammar::apply`], with the grammar after each.
    pub fn of_grammar(grammar: &Grammar, operation: GrammarOperation) -> Result<Self> {
        // It is only a bound on waste: any grammar that comes near it is refused when it is shown.
        let budget = Budget::default().with_states(20 * limits::WORKING_SYMBOLS);
        let mut working = Self::default();
        working.grammar("Start from this grammar.", grammar)?;
        match working.operate(grammar, operation, budget) {
            Err(Error::Exhausted(_)) => Err(too_many_rules()),
            outcome => outcome.map(|()| working),
        }
    }

    fn operate(
        &mut self,
        old: &Grammar,
        operation: GrammarOperation,
        budget: Budget,
    ) -> Result<()> {
        let sentence = match operation {
            GrammarOperation::Normalize(form) => return self.passes(old, form, budget),
            GrammarOperation::Union(other) => {
                self.grammar("The second grammar is", other)?;
                "Rename the variables apart. A new start derives either of the old ones."
            }
            GrammarOperation::Concat(other) => {
                self.grammar("The second grammar is", other)?;
                "Rename the variables apart. A new start derives the first old one, then the second."
            }
            GrammarOperation::Star => "A new start derives any number of copies of the old one.",
            GrammarOperation::Reverse => "Write each body backwards.",
            GrammarOperation::Image(substitution) => {
                self.images(substitution);
                "Replace each symbol s in the bodies by h(s). For a language, put the start of a \
                 grammar for it."
            }
            GrammarOperation::InverseImage(substitution) => {
                self.images(substitution);
                "Let a variable M scatter a mark for each symbol s through the words. Intersect \
                 with an automaton that wants h(s) after each mark of s. Then erase the old \
                 terminals, and write s for its mark."
            }
            GrammarOperation::Intersect(fsm) => {
                self.guide("Take this automaton for the regular language.", fsm)?
            }
            GrammarOperation::Difference(fsm) => self.guide(
                "Intersect with the complement of the regular language, which this DFA accepts.",
                &old.words_outside(fsm, budget)?,
            )?,
        };
        self.grammar(sentence, &old.apply(operation, budget)?)
    }

    fn guide(&mut self, sentence: &str, fsm: &Fsm) -> Result<&'static str> {
        self.machine(&format!("{sentence} {MARKS}"), &fsm.plainest().nfa)?;
        Ok(TRIPLES)
    }

    fn images(&mut self, substitution: &Substitution) {
        self.say("The images are");
        self.display(substitution.0.iter().map(|(symbol, image)| match image {
            Image::Word(word) => format!("h({symbol}) = {}", spelt(word)),
            Image::Language(fsm) => format!("h({symbol}) = L({})", fsm.name()),
        }));
    }

    fn passes(&mut self, grammar: &Grammar, form: NormalForm, budget: Budget) -> Result<()> {
        let history = grammar.history(form, budget)?;
        if history.is_empty() {
            self.say("It has that form already, so it stays as it is.");
        }
        let mut before = grammar;
        for (pass, after) in &history {
            let sentence = self.explain(pass, before, after);
            self.grammar(&sentence, after)?;
            before = after;
        }
        Ok(())
    }

    /// Shows what a pass works out first, and gives the sentence that leads to its result.
    fn explain(&mut self, pass: &Pass, before: &Grammar, after: &Grammar) -> String {
        let set = |marks: Vec<bool>, wanted: bool| {
            names(before, marks.into_iter().positions(|mark| mark == wanted))
        };
        match pass {
            Pass::DropBarren => format!(
                "The variables in {} derive no word. Delete every rule that has one.",
                set(before.generating(), false)
            ),
            Pass::DropUnreachable => format!(
                "The start never leads to the variables in {}. Delete their rules.",
                set(before.reachable(|_| true), false)
            ),
            Pass::NewStart => {
                format!("Add a new start, {}, which stands in no body.", after.variables()[0])
            }
            Pass::SplitNullable => "A body with many nullable variables would have too many \
                                    shorter copies, so first split it into pairs."
                .into(),
            Pass::DropEmpty => {
                let nullable = before.nullable();
                let keeps = match nullable[Grammar::START] {
                    true => " The language has ε, so the start alone keeps an ε-rule.",
                    false => "",
                };
                format!(
                    "The nullable variables, which derive ε, are {}. Copy each rule with every \
                     choice of them left out, and delete the ε-rules.{keeps}",
                    set(nullable, true)
                )
            }
            Pass::DropUnits => {
                self.unit_closures(before);
                "Give each variable the other rules of all that it derives so, and delete the unit \
                 rules."
                    .into()
            }
            Pass::NameTerminals => "Where a terminal may not stand, put a new variable that \
                                    derives only that terminal."
                .into(),
            Pass::SplitLong => {
                "Split each body of three or more symbols into pairs, with new variables.".into()
            }
            Pass::SubstituteEarlier(head) => format!(
                "Where a body of {head} begins with an earlier variable that can lead back to \
                 {head}, put each of that variable's bodies in its place."
            ),
            Pass::TurnRecursion(head, true) => format!(
                "Remove the direct left recursion of {head}: A → A α | β becomes A → β A' and \
                 A' → α A' | ε."
            ),
            Pass::TurnRecursion(head, false) => format!(
                "Remove the direct left recursion of {head}: A → A α | β becomes A → β | β A' and \
                 A' → α | α A'."
            ),
            Pass::MergeTwins => {
                "Of variables that have the same bodies, keep only the first.".into()
            }
            Pass::LeftCorners => "Substitution would make too many rules, so use left corners. A \
                new variable A_X derives what follows an X that begins an A. So A → X A_X, each \
                rule B → X α gives A_X → α A_B, and A_A → ε."
                .into(),
            Pass::SubstituteLeading => "Where a body begins with a variable, put each of that \
                                        variable's bodies in its place, until all begin with a \
                                        terminal."
                .into(),
            Pass::Factor => "Where bodies share a prefix α, keep it once: A → α β | α γ becomes \
                             A → α A' and A' → β | γ. Repeat until no two bodies begin alike."
                .into(),
        }
    }

    fn unit_closures(&mut self, grammar: &Grammar) {
        let mut seen_by = vec![usize::MAX; grammar.variables().len()];
        let rows = grammar.variables().iter().enumerate().filter_map(|(head, name)| {
            let closure = grammar.unit_closure(head, &mut seen_by);
            (closure.len() > 1).then(|| vec![name.clone(), names(grammar, closure.into_iter())])
        });
        let rows = rows.collect_vec();
        self.say(
            "A unit rule is one such as A → B. Find what each variable derives by those alone.",
        );
        if !rows.is_empty() {
            self.list(["variable".into(), "derives by unit rules".into()], rows);
        }
    }

    fn grammar(&mut self, sentence: &str, grammar: &Grammar) -> Result<()> {
        if grammar.symbol_count() > limits::WORKING_SYMBOLS
            || grammar.variables().len() > limits::WORKING_STATES
        {
            return Err(too_many_rules());
        }
        let line = |(head, name)| {
            let mut bodies =
                grammar.rules_of(head).iter().map(|rule| grammar.form_text(&rule.body));
            match grammar.rules_of(head) {
                [] => format!("{name} has no rule"),
                _ => format!("{name} → {}", bodies.join(" | ")),
            }
        };
        self.say(sentence);
        self.display(grammar.variables().iter().enumerate().map(line));
        Ok(())
    }
}

fn names(grammar: &Grammar, variables: impl Iterator<Item = usize>) -> String {
    format!("{{{}}}", variables.map(|index| grammar.text_of(Symbol::Variable(index))).join(", "))
}

fn too_many_rules() -> Error {
    Error::TooLarge(format!(
        "the steps are shown while a grammar has up to {} variables, and {} symbols in its rules",
        limits::WORKING_STATES,
        limits::WORKING_SYMBOLS
    ))
}
