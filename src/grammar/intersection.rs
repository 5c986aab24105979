//! The intersection of a grammar with an automaton, by the triples of Bar-Hillel, Perles and Shamir.
//!
//! Earley's method, run on the automaton's states in the place of a word's positions, finds the
//! triples that derive some word. Walking back from the final states then keeps those that are used.

use std::collections::VecDeque;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Grammar, GrammarBuilder, Symbol};
use crate::fsm::nfa::Nfa;
use crate::fsm::subsets::Closer;
use crate::{Budget, Fsm, Result};

/// The ways to put states between the variables of a body, past which it is split first.
const MOST_WAYS: usize = 64;

/// The first `dot` symbols of a rule lead from one state to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stretch {
    rule: usize,
    dot: usize,
    from: u32,
    to: u32,
}

/// `[p,A,q]`, which derives the words of A that lead from p to q.
type Triple = (u32, usize, u32);

/// A variable that is wanted from some state.
#[derive(Default)]
struct Demand {
    callers: Vec<usize>,
    ends: Vec<u32>,
}

struct TripleSearch<'a> {
    grammar: &'a Grammar,
    nfa: &'a Nfa,
    closer: Closer,
    is_live: Vec<bool>,
    /// Each item, with the numbers of those that it follows.
    items: IndexMap<Stretch, Vec<usize>, FxBuildHasher>,
    calls: FxHashMap<(usize, u32), Demand>,
    /// The numbers of the finished items of each triple.
    triples: FxHashMap<Triple, Vec<usize>>,
    moves: FxHashMap<(usize, u32), Vec<u32>>,
    links: usize,
}

impl Grammar {
    /// A grammar for the words of this one that `fsm` accepts. Its variable `[p,A,q]` derives the
    /// words of A that lead from p to q, and it has no useless symbol.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm, Grammar};
    ///
    /// let nested: Grammar = "grammar nested\nS -> a S b | ε".parse()?;
    /// assert!(nested.intersect(&Fsm::from_regex("aa+b")?, Budget::default())?.is_empty());
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the budget runs out.
    pub fn intersect(&self, fsm: &Fsm, budget: Budget) -> Result<Self> {
        let fsm = fsm.plainest();
        let nfa = &fsm.nfa;
        let is_long = |body: &[Symbol]| {
            let count = body.iter().filter_map(|symbol| symbol.variable()).count();
            count > 2 && nfa.len().saturating_pow(count as u32 - 1) > MOST_WAYS
        };
        let split = self.with_bodies_split(is_long, budget)?;
        let mut chart = TripleSearch {
            grammar: split.as_ref().unwrap_or(self),
            nfa,
            closer: Closer::new(nfa),
            is_live: nfa.live(),
            items: IndexMap::default(),
            calls: FxHashMap::default(),
            triples: FxHashMap::default(),
            moves: FxHashMap::default(),
            links: 0,
        };
        chart.fill(budget)?;
        chart.read_off(budget)
    }
}

impl TripleSearch<'_> {
    fn fill(&mut self, budget: Budget) -> Result<()> {
        self.nfa.starts.iter().for_each(|&start| _ = self.call(Grammar::START, start));
        let mut number = 0;
        while let Some((&item, _)) = self.items.get_index(number) {
            let rule = &self.grammar.rules[item.rule];
            let ends = match rule.body.get(item.dot) {
                Some(&Symbol::Terminal(terminal)) => self.read(terminal, item.to),
                Some(&Symbol::Variable(variable)) => {
                    let call = self.call(variable, item.to);
                    call.callers.push(number);
                    call.ends.clone()
                }
                None => {
                    self.finish((item.from, rule.head, item.to), number);
                    Vec::new()
                }
            };
            ends.into_iter().for_each(|to| self.advance(number, to));
            budget.check_size(self.items.len(), 128 * self.items.len() + 16 * self.links)?;
            number += 1;
        }
        Ok(())
    }

    fn call(&mut self, variable: usize, from: u32) -> &mut Demand {
        self.calls.entry((variable, from)).or_insert_with(|| {
            for rule in self.grammar.rule_range(variable) {
                self.items.insert(Stretch { rule, dot: 0, from, to: from }, Vec::new());
            }
            Demand::default()
        })
    }

    fn finish(&mut self, triple @ (from, variable, to): Triple, number: usize) {
        let finished = self.triples.entry(triple).or_default();
        finished.push(number);
        if finished.len() == 1 {
            let call = self.call(variable, from);
            call.ends.push(to);
            call.callers.clone().into_iter().for_each(|caller| self.advance(caller, to));
        }
    }

    fn item(&self, number: usize) -> Stretch {
        *self.items.get_index(number).expect("items are never removed").0
    }

    fn advance(&mut self, number: usize, to: u32) {
        let item = self.item(number);
        self.items.entry(Stretch { dot: item.dot + 1, to, ..item }).or_default().push(number);
        self.links += 1;
    }

    /// Where a terminal leads. Moves on ε are made before each character, and none after the last.
    fn read(&mut self, terminal: usize, from: u32) -> Vec<u32> {
        let nfa = self.nfa;
        let step = |states: Vec<u32>, c: char| {
            let Some(letter) = nfa.alphabet.letter(c) else { return Vec::new() };
            let closure = self.closer.closure(nfa, states);
            let next = closure.into_iter().flat_map(|state| nfa.arcs_on(state, letter));
            next.filter(|&state| self.is_live[state as usize]).sorted_unstable().dedup().collect()
        };
        let word = self.grammar.terminals[terminal].chars();
        self.moves.entry((terminal, from)).or_insert_with(|| word.fold(vec![from], step)).clone()
    }

    fn read_off(&self, budget: Budget) -> Result<Grammar> {
        let mut output = TripleRules {
            chart: self,
            builder: GrammarBuilder::new(&self.grammar.name),
            variables: FxHashMap::default(),
            waiting: VecDeque::new(),
        };
        self.grammar.terminals.iter().for_each(|word| _ = output.builder.terminal(word));
        let start = output.builder.fresh_variable(&self.grammar.variables[Grammar::START]);
        let is_final = self.nfa.finals_by_empty_words();
        for &from in &self.nfa.starts {
            let ends = self.calls[&(Grammar::START, from)].ends.iter();
            for &to in ends.filter(|&&to| is_final[to as usize]).sorted() {
                let whole = output.variable((from, Grammar::START, to));
                output.builder.add(start, vec![whole]);
            }
        }
        while let Some((head, triple)) = output.waiting.pop_front() {
            for &number in self.triples[&triple].iter().sorted_by_key(|&&n| self.item(n).rule) {
                output.add_rules(head, number, budget)?;
            }
        }
        Ok(output.builder.build())
    }
}

struct TripleRules<'a> {
    chart: &'a TripleSearch<'a>,
    builder: GrammarBuilder,
    variables: FxHashMap<Triple, usize>,
    waiting: VecDeque<(usize, Triple)>,
}

impl TripleRules<'_> {
    fn variable(&mut self, triple @ (from, variable, to): Triple) -> Symbol {
        let TripleSearch { nfa, grammar, .. } = self.chart;
        Symbol::Variable(*self.variables.entry(triple).or_insert_with(|| {
            let name = &grammar.variables[variable];
            let name = format!("[{},{name},{}]", nfa.name(from), nfa.name(to));
            let head = self.builder.fresh_variable(&name);
            self.waiting.push_back((head, triple));
            head
        }))
    }

    /// A rule for each way to put states round the variables of a finished item.
    fn add_rules(&mut self, head: usize, finished: usize, budget: Budget) -> Result<()> {
        let chart = self.chart;
        let body = &chart.grammar.rules[chart.item(finished).rule].body;
        // An item, and the triples that come after its dot, last first.
        let mut ways = vec![(finished, Vec::new())];
        for symbol in body.iter().rev() {
            let mut longer = Vec::new();
            for (number, triples) in ways {
                for &before in &chart.items[number] {
                    let (from, to) = (chart.item(before).to, chart.item(number).to);
                    let triple = symbol.variable().map(|variable| (from, variable, to));
                    longer.push((before, triples.iter().copied().chain(triple).collect_vec()));
                }
                budget.check_size(longer.len(), 128 * longer.len())?;
            }
            longer.sort_unstable();
            longer.dedup();
            ways = longer;
        }
        for (_, mut triples) in ways {
            let symbols = body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(_) => symbol,
                Symbol::Variable(_) => self.variable(triples.pop().expect("each has a triple")),
            });
            let body = symbols.collect();
            self.builder.add_even_if_known(head, body);
            self.builder.check_size(budget)?;
        }
        Ok(())
    }
}
