//! Automata as right-linear grammars, and right- or left-linear grammars as automata.

use itertools::Itertools;

use super::{Grammar, GrammarBuilder, Production, Symbol};
use crate::algebra::Words;
use crate::fsm::nfa::EMPTY;
use crate::{Budget, Error, Fsm, Machine, Result};

/// What a terminal costs, in states of the budget. The default then refuses a class such as `.`.
const TERMINAL_COST: usize = 100;

impl Fsm {
    /// The right-linear grammar with a variable for each state: `p → a q` for an arc, and `p → ε`
    /// for a final state.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm};
    ///
    /// let grammar = Fsm::from_regex("a*b")?.to_grammar(Budget::default())?;
    /// assert_eq!(grammar.rules().len(), 3);
    /// assert!(grammar.to_fsm()?.accepts("aab"));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the budget runs out. Each character of a class needs a terminal and a rule of its own.
    pub fn to_grammar(&self, budget: Budget) -> Result<Grammar> {
        let fsm = self.plainest();
        let nfa = &fsm.nfa;
        let letters = nfa.all_arcs().map(|(_, arc)| arc.letter).filter(|&letter| letter != EMPTY);
        let width = |letter| nfa.alphabet.class(letter).len();
        let read = letters.clone().unique().sorted().collect_vec();
        let terminal_count: usize = read.iter().copied().map(width).sum();
        let size = letters.map(|letter| 3 * width(letter)).fold(nfa.len(), usize::saturating_add);
        budget.check_size(size.saturating_add(TERMINAL_COST * terminal_count), 0)?;

        let mut builder = GrammarBuilder::new(self.name());
        let mut terminals = vec![Vec::new(); nfa.alphabet.len()];
        for letter in read {
            let chars = String::from_iter(nfa.alphabet.class(letter).chars());
            terminals[letter as usize] = builder.letters(&chars);
        }
        let new_start = (nfa.starts.len() != 1).then(|| builder.fresh_variable("S"));
        let mut variables = vec![0; nfa.len()];
        let others = nfa.states().filter(|state| nfa.starts.binary_search(state).is_err());
        for state in nfa.starts.iter().copied().chain(others) {
            let name = nfa.name(state);
            let prefix = if name.starts_with(|c: char| c.is_ascii_digit()) { "q" } else { "" };
            variables[state as usize] = builder.fresh_variable(&format!("{prefix}{name}"));
        }
        let variable = |state: u32| Symbol::Variable(variables[state as usize]);
        if let Some(start) = new_start {
            nfa.starts.iter().for_each(|&state| builder.add(start, vec![variable(state)]));
        }
        for (state, &head) in nfa.states().zip(&variables) {
            for arc in nfa.arcs(state) {
                match terminals.get(arc.letter as usize) {
                    Some(class) => class.iter().for_each(|&terminal| {
                        builder.add_even_if_known(head, vec![terminal, variable(arc.to)]);
                    }),
                    None => builder.add_even_if_known(head, vec![variable(arc.to)]),
                }
            }
            if nfa.is_final(state) {
                builder.add_even_if_known(head, Vec::new());
            }
        }
        let grammar = builder.build();
        let all_have_rules = variables.iter().all(|&head| !grammar.rules_of(head).is_empty());
        Ok(if all_have_rules { grammar } else { grammar.trim() })
    }
}

impl Production {
    fn is_right_linear(&self) -> bool {
        self.body.iter().rev().skip(1).all(|symbol| symbol.variable().is_none())
    }

    fn is_left_linear(&self) -> bool {
        self.body.iter().skip(1).all(|symbol| symbol.variable().is_none())
    }
}

impl Grammar {
    /// The automaton of a right- or left-linear grammar, with a state for each variable. Rules that
    /// take part in no word need not be linear.
    ///
    /// # Errors
    ///
    /// If the grammar is neither. The message names a rule that is in the way.
    pub fn to_fsm(&self) -> Result<Fsm> {
        let machine = self.linear_machine().or_else(|_| self.trim().linear_machine())?;
        Fsm::with_declared_alphabet(machine, &self.characters())
    }

    fn linear_machine(&self) -> Result<Machine<Words>> {
        let not_right = self.rules.iter().find(|rule| !rule.is_right_linear());
        let not_left = self.rules.iter().find(|rule| !rule.is_left_linear());
        let (Some(not_right), Some(not_left)) = (not_right, not_left) else {
            return Ok(self.machine_of_rules(not_right.is_none()));
        };
        let neither = self.rules.iter().find(|r| !r.is_right_linear() && !r.is_left_linear());
        let cause = match neither {
            Some(rule) => format!("{} is neither right- nor left-linear", self.rule_text(rule)),
            None => format!(
                "it mixes the right-linear {} with the left-linear {}",
                self.rule_text(not_left),
                self.rule_text(not_right)
            ),
        };
        Err(Error::Invalid(format!(
            "this is a context-free grammar, not a finite-state machine: {cause}"
        )))
    }

    /// A left-linear grammar gives the same arcs as a right-linear one, turned round.
    fn machine_of_rules(&self, is_right_linear: bool) -> Machine<Words> {
        let mut builder = Machine::builder(&self.name);
        self.variables.iter().for_each(|name| _ = builder.intern(name));
        let mut ends = Vec::new();
        let mut added = None;
        for rule in &self.rules {
            if rule.body.is_empty() {
                ends.push(self.variables[rule.head].clone());
                continue;
            }
            let other = rule.variables().next().unwrap_or_else(|| {
                *added.get_or_insert_with(|| {
                    let wanted = if is_right_linear { "H" } else { "I" };
                    let is_used = |name: &str| self.variables.iter().any(|used| used == name);
                    let name = crate::machine::unused_name(wanted, 0, is_used);
                    ends.push(name.clone());
                    builder.intern(&name)
                })
            });
            let terminals = rule.body.iter().filter(|symbol| symbol.variable().is_none());
            let word: String = terminals.map(|&symbol| self.text_of(symbol)).collect();
            let (from, to) = if is_right_linear { (rule.head, other) } else { (other, rule.head) };
            builder.cells.push((from, to, Words::from(word.as_str())));
        }
        let start = vec![self.variables[Self::START].clone()];
        // With no end the language is empty, but a machine still needs a start.
        let (starts, finals) =
            if is_right_linear || ends.is_empty() { (start, ends) } else { (ends, start) };
        builder.add_starts(starts);
        builder.add_finals(finals);
        builder.build()
    }
}
