//! A parser that follows a table.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::split::SplitInput;
use super::{Conflict, ParseTable, TableAction};
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// What a parser does next.
#[derive(Clone, Debug)]
pub(crate) enum ParserMove {
    Take(TableAction),
    /// An LL(1) parser finds this terminal on its stack and in the input.
    Match(usize),
    Reject,
    /// It would reduce for ever, as only a table with conflicts can.
    Loop,
    Hesitate(Conflict),
}

/// A parser part of the way through its input.
pub(crate) struct TableParser<'a> {
    table: &'a ParseTable<'a>,
    pub input: SplitInput,
    /// The terminals that it has read.
    pub read: usize,
    /// The top is last.
    pub symbols: Vec<Symbol>,
    /// For an LR parser, one more than the symbols.
    pub states: Vec<usize>,
    /// The gotos since the last shift whose source is still on the stack, each after its height.
    gotos: Vec<(usize, (usize, usize))>,
    known_gotos: FxHashSet<(usize, usize)>,
    is_looping: bool,
}

impl ParseTable<'_> {
    /// Whether the parser that follows this table accepts `input`, or `None` if it comes to a cell
    /// with a conflict. An answer is always that of [`Grammar::accepts`]: of several ways to split
    /// the input into terminals, one that the grammar derives is taken.
    ///
    /// # Errors
    ///
    /// If the budget runs out. Each move is a step.
    pub fn accepts(&self, input: &str, budget: Budget) -> Result<Option<bool>> {
        Ok(match TableParser::new(self, input, budget)?.run(budget, |_, _| {})? {
            ParserMove::Hesitate(_) => None,
            last => Some(matches!(last, ParserMove::Take(TableAction::Accept))),
        })
    }
}

impl<'a> TableParser<'a> {
    pub fn new(table: &'a ParseTable<'a>, input: &str, budget: Budget) -> Result<Self> {
        let (symbols, states) = match table.states() {
            Some(_) => (Vec::new(), vec![0]),
            None => (vec![Symbol::Variable(Grammar::START)], Vec::new()),
        };
        Ok(Self {
            table,
            input: SplitInput::of(table.grammar, input, budget)?,
            read: 0,
            symbols,
            states,
            gotos: Vec::new(),
            known_gotos: FxHashSet::default(),
            is_looping: false,
        })
    }

    /// Shows `watch` each move before it is made, and gives the last.
    pub fn run(
        &mut self,
        budget: Budget,
        mut watch: impl FnMut(&Self, &ParserMove),
    ) -> Result<ParserMove> {
        for _ in 0..budget.steps {
            let next = self.choose();
            watch(self, &next);
            match next {
                ParserMove::Take(TableAction::Shift(state)) => self.shift(state),
                ParserMove::Take(TableAction::Reduce(rule)) => self.reduce(rule),
                ParserMove::Take(TableAction::Expand(rule)) => {
                    self.symbols.pop();
                    self.symbols.extend(self.table.grammar.rules[rule].body.iter().rev());
                }
                ParserMove::Match(_) => {
                    self.symbols.pop();
                    self.read += 1;
                }
                last => return Ok(last),
            }
        }
        Err(budget.out_of_steps().into())
    }

    /// The row of the table that says what to do, unless an LL(1) parser has no variable on top.
    pub fn row(&self) -> Option<usize> {
        self.states.last().copied().or_else(|| self.symbols.last()?.variable())
    }

    fn choose(&self) -> ParserMove {
        let lookahead = self.input.terminals.get(self.read).copied();
        if self.is_looping {
            return ParserMove::Loop;
        } else if lookahead.is_none() && !self.input.rest.is_empty() {
            return ParserMove::Reject;
        }
        let Some(row) = self.row() else {
            return match (self.symbols.last(), lookahead) {
                (None, None) => ParserMove::Take(TableAction::Accept),
                (Some(&top), Some(next)) if top == Symbol::Terminal(next) => {
                    ParserMove::Match(next)
                }
                _ => ParserMove::Reject,
            };
        };
        match self.table.actions(row, lookahead).at_most_one() {
            Ok(action) => action.map_or(ParserMove::Reject, ParserMove::Take),
            Err(all) => ParserMove::Hesitate(Conflict { row, lookahead, actions: all.collect() }),
        }
    }

    fn shift(&mut self, state: usize) {
        self.symbols.push(Symbol::Terminal(self.input.terminals[self.read]));
        self.states.push(state);
        self.read += 1;
        self.forget_gotos_above(0);
    }

    fn reduce(&mut self, rule: usize) {
        let rule = &self.table.grammar.rules[rule];
        let height = self.states.len() - rule.body.len();
        self.states.truncate(height);
        self.symbols.truncate(height - 1);
        let (source, head) = (self.states[height - 1], Symbol::Variable(rule.head));
        self.states.push(self.table.goto(source, head).expect("the state predicted the rule"));
        self.symbols.push(head);
        // All that has happened since the same goto looked no deeper, so it would happen again.
        self.forget_gotos_above(height);
        self.is_looping = !self.known_gotos.insert((source, rule.head));
        self.gotos.push((height, (source, rule.head)));
    }

    fn forget_gotos_above(&mut self, height: usize) {
        while let Some((_, goto)) = self.gotos.pop_if(|goto| goto.0 > height) {
            self.known_gotos.remove(&goto);
        }
    }
}
