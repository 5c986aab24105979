//! The grammar of triples: `[p,X,q]` derives what is read from p to q while X leaves the stack.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::{Itertools, chain};

use super::Pda;
use super::moves::side_by_side;
use crate::algebra::FiniteRelation;
use crate::grammar::{GrammarBuilder, Symbol};
use crate::machine::unused_name;
use crate::{Budget, Grammar, Result};

impl Pda {
    /// A grammar for the same language, with only those triples `[p,X,q]` that stand in the tree
    /// of some word.
    ///
    /// Unless the machine accepts by empty stack and each move pops one symbol, `⊥` is first put
    /// under the stack, and a state `end` takes everything off once the word is accepted.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn to_grammar(&self, budget: Budget) -> Result<Grammar> {
        let plain = PlainPda::of(self, budget)?;
        let mut triples = Triples {
            erasures: plain.erasures(budget)?,
            plain: &plain,
            builder: GrammarBuilder::new(self.machine.name()),
            known: IndexSet::new(),
        };
        let reads_s = self.moves().any(|(_, step, _)| step.read.contains('S'));
        let start = triples.builder.variable(if reads_s { "Start" } else { "S" });
        for from in self.starts().map(|state| state.index()) {
            for to in triples.ends(from, &plain.first_stack) {
                triples.add_rules(start, "", (from, &plain.first_stack, to));
            }
        }
        let mut done = 0;
        while let Some(&(from, stack, to)) = triples.known.get_index(done) {
            done += 1;
            if let [top] = *stack {
                for step in plain.moves.get(&(from, top)).into_iter().flatten() {
                    triples.add_rules(done, step.read, (step.to, &step.push, to));
                }
            } else {
                triples.add_rules(done, "", (from, stack, to));
            }
            triples.builder.check_size(budget)?;
        }
        Ok(triples.builder.build())
    }
}

/// A machine that accepts by empty stack, and whose every move pops one symbol.
struct PlainPda<'a> {
    states: IndexSet<String>,
    symbols: IndexSet<Arc<str>>,
    first_stack: Vec<usize>,
    /// By their state and the symbol that they pop.
    moves: IndexMap<(usize, usize), Vec<PlainMove<'a>>>,
}

struct PlainMove<'a> {
    read: &'a str,
    push: Vec<usize>,
    to: usize,
}

impl<'a> PlainPda<'a> {
    fn of(pda: &'a Pda, budget: Budget) -> Result<Self> {
        let names = pda.machine.written_states().map(|state| pda.machine.state_name(state).into());
        let mut plain = Self {
            states: names.collect(),
            symbols: pda.stack_symbols().clone(),
            first_stack: Vec::from_iter(pda.bottom.as_ref().map(|_| 0)),
            moves: IndexMap::new(),
        };
        // A move that pops several symbols could empty the stack halfway, which accepts nothing.
        let pops_one = pda.moves().all(|(_, step, _)| step.pop.len() == 1);
        if !(pda.by_empty_stack && pops_one && pda.bottom.is_some()) {
            plain.add_ending(pda, budget)?;
        }
        let numbers = |symbols: &[Arc<str>]| {
            symbols.iter().filter_map(|name| pda.stack_symbols().get_index_of(name)).collect_vec()
        };
        let mut size = 0;
        for (from, step, to) in pda.moves() {
            let (mut from, to, read) = (from.index(), to.index(), step.read.as_str());
            let (pop, push) = (numbers(&step.pop), numbers(&step.push));
            let Some((&last, others)) = pop.split_last() else {
                size += plain.symbols.len() * (1 + push.len());
                budget.check_size(size, 64 * size)?;
                for top in 0..plain.symbols.len() {
                    plain.add(
                        from,
                        top,
                        PlainMove { read, push: [&push[..], &[top]].concat(), to },
                    );
                }
                continue;
            };
            let name = plain.states[from].clone();
            for &top in others {
                let within = plain.add_state(&name);
                plain.add(from, top, PlainMove { read: "", push: Vec::new(), to: within });
                from = within;
            }
            plain.add(from, last, PlainMove { read, push, to });
        }
        Ok(plain)
    }

    fn add_ending(&mut self, pda: &Pda, budget: Budget) -> Result<()> {
        let name = unused_name("⊥", self.symbols.len(), |name| self.symbols.contains(name));
        let (floor, end) = (self.symbols.insert_full(name.into()).0, self.add_state("end"));
        self.first_stack.push(floor);
        let tops = if pda.by_empty_stack { floor..floor + 1 } else { 0..floor + 1 };
        for from in chain(pda.accepting_states().map(|state| state.index()), [end]) {
            for top in tops.clone() {
                self.add(from, top, PlainMove { read: "", push: Vec::new(), to: end });
            }
            budget.check_size(self.moves.len(), 64 * self.moves.len())?;
        }
        Ok(())
    }

    fn add_state(&mut self, wanted: &str) -> usize {
        let name = unused_name(wanted, self.states.len(), |name| self.states.contains(name));
        self.states.insert_full(name).0
    }

    fn add(&mut self, from: usize, top: usize, step: PlainMove<'a>) {
        self.moves.entry((from, top)).or_default().push(step);
    }

    /// For each symbol, the pairs of states between which it can leave the stack. They solve a
    /// grammar with a rule X → t Y Z for the moves that turn X into YZ, where t is their arcs.
    fn erasures(&self, budget: Budget) -> Result<Vec<FiniteRelation<usize>>> {
        let mut arcs = IndexMap::<_, Vec<_>>::new();
        for (&(from, top), moves) in &self.moves {
            for step in moves {
                arcs.entry((top, &step.push)).or_default().push((from, step.to));
            }
        }
        let mut equations = GrammarBuilder::new("");
        self.symbols.iter().for_each(|symbol| _ = equations.variable(symbol));
        for (number, &(top, push)) in arcs.keys().enumerate() {
            let first = equations.terminal(&number.to_string());
            equations
                .add(top, chain([first], push.iter().copied().map(Symbol::Variable)).collect());
        }
        let arcs_of = |terminal: &str| {
            let number: usize = terminal.parse().expect("it was made from a number");
            arcs[number].iter().copied().collect()
        };
        equations.build().solve(arcs_of, budget)
    }
}

/// From a state, some symbols leave the stack, up to a state.
type Triple<'a> = (usize, &'a [usize], usize);

struct Triples<'a> {
    plain: &'a PlainPda<'a>,
    erasures: Vec<FiniteRelation<usize>>,
    builder: GrammarBuilder,
    /// The variables after the start, in order.
    known: IndexSet<Triple<'a>>,
}

impl<'a> Triples<'a> {
    /// The states in which `stack` can be gone.
    fn ends(&self, from: usize, stack: &[usize]) -> Vec<usize> {
        stack.iter().fold(vec![from], |states, &top| {
            let next = states.iter().flat_map(|state| self.erasures[top].outputs(state));
            next.copied().sorted().dedup().collect()
        })
    }

    fn variable(&mut self, triple @ (from, stack, to): Triple<'a>) -> Symbol {
        let (index, is_new) = self.known.insert_full(triple);
        if is_new {
            let PlainPda { states, symbols, .. } = self.plain;
            let stack =
                side_by_side(stack.iter().map(|&symbol| &symbols[symbol])).replace(' ', ".");
            self.builder.fresh_variable(&format!("[{},{stack},{}]", states[from], states[to]));
        }
        Symbol::Variable(index + 1)
    }

    /// Adds `head → read [from,X,r] [r,Y,to]` for each state r that will do. Where the states could
    /// multiply, what remains of a longer push gets a variable of its own.
    fn add_rules(&mut self, head: usize, read: &str, (mut from, mut stack, to): Triple<'a>) {
        if !self.ends(from, stack).contains(&to) {
            return;
        }
        let mut body = self.builder.letters(read);
        while let [top, rest @ ..] = stack {
            let (top_alone, after_top) = (&stack[..1], self.erasures[*top].outputs(&from));
            let vias = after_top.copied().filter(|&via| self.ends(via, rest).contains(&to));
            let vias = vias.collect_vec();
            let [only] = vias[..] else {
                for via in vias {
                    let halves =
                        [(from, top_alone, via), (via, rest, to)].map(|t| self.variable(t));
                    self.builder.add(head, [&body[..], &halves].concat());
                }
                return;
            };
            body.push(self.variable((from, top_alone, only)));
            (from, stack) = (only, rest);
        }
        self.builder.add(head, body);
    }
}
