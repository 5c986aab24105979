//! The tables of deterministic parsers: LL(1), SLR(1), LALR(1) and canonical LR(1).

mod automaton;
mod conflicts;
mod items;
mod moves;
mod sets;
mod split;
mod standings;
mod wording;

use automaton::ItemAutomaton;
pub use conflicts::Conflict;
use items::{DottedRules, Spent};
pub(crate) use moves::{ParserMove, TableParser};
pub use sets::FirstFollow;
pub(crate) use standings::Standings;

use super::{Grammar, Symbol};
use crate::algebra::bits;
use crate::{Budget, Result};

/// A way to build a parser that looks one terminal ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParserClass {
    /// Top down.
    Ll1,
    /// Bottom up, with LR(0) states, and FOLLOW as lookaheads.
    Slr,
    /// Bottom up, with the LR(1) states merged where only their lookaheads differ.
    Lalr,
    /// Bottom up, with the canonical LR(1) states.
    Lr1,
}

impl std::fmt::Display for ParserClass {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Ll1 => "LL(1)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}

/// An entry of a [`ParseTable`]. A rule is an index of [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TableAction {
    /// Read the terminal, and go to this state.
    Shift(usize),
    /// The input is a word of the grammar.
    Accept,
    /// Replace the body of this rule by its head.
    Reduce(usize),
    /// Replace the head of this rule by its body.
    Expand(usize),
}

/// A parser's table, which may have conflicts. Its rows are the states of an LR parser, or the
/// variables for LL(1). A lookahead is an index of [`Grammar::terminals`], or `None` for the end of
/// the input. Rules that stand in the tree of no word are left out.
///
/// ```
/// use matrix_code::{Budget, Grammar, grammar::ParserClass};
///
/// let sums: Grammar = "grammar sums\nE -> E + id | id".parse()?;
/// assert!(!sums.parse_table(ParserClass::Lalr, Budget::default())?.has_conflicts());
/// let top_down = sums.parse_table(ParserClass::Ll1, Budget::default())?;
/// let conflict = top_down.conflicts().next().unwrap();
/// assert_eq!(top_down.explain(&conflict), "for E with id next: use E → E + id, or use E → id");
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ParseTable<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) class: ParserClass,
    pub(crate) sets: FirstFollow,
    items: DottedRules,
    /// LL(1) has no states.
    automaton: ItemAutomaton,
    /// For each row, every action but the shifts, with the lookaheads that allow it.
    choices: Vec<Vec<(TableAction, Vec<u32>)>>,
}

impl Grammar {
    /// The table of one class of parser.
    ///
    /// # Errors
    ///
    /// If the budget runs out. A conflict is no error.
    pub fn parse_table(&self, class: ParserClass, budget: Budget) -> Result<ParseTable<'_>> {
        let sets = self.first_and_follow(budget)?;
        let items = DottedRules::of(self, &sets);
        let spent = &mut Spent { budget, steps: 0, bytes: 0 };
        let mut automaton = match class {
            ParserClass::Ll1 => ItemAutomaton::default(),
            ParserClass::Slr | ParserClass::Lalr => ItemAutomaton::new(&items, Vec::new(), spent)?,
            ParserClass::Lr1 => {
                ItemAutomaton::new(&items, bits::of(sets.end + 1, [sets.end as u32]), spent)?
            }
        };
        if class == ParserClass::Lalr {
            automaton.add_lalr_lookaheads(&items, &sets, spent)?;
        }
        let mut table =
            ParseTable { grammar: self, class, sets, items, automaton, choices: vec![] };
        table.choices = match class {
            ParserClass::Ll1 => (0..self.variables.len()).map(|v| table.expansions(v)).collect(),
            _ => (0..table.automaton.kernels.len())
                .map(|state| table.reductions(state, spent))
                .collect::<Result<_>>()?,
        };
        Ok(table)
    }

    /// Whether the table of that class has no conflict. The canonical LR(1) table, which may be
    /// vast, is built only if the LALR(1) table leaves the answer open.
    ///
    /// If so, no sequence of terminals has two trees. A *string* still may, where it can be split
    /// into terminals in two ways, as `ab` beside `a b`.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn is_in_class(&self, class: ParserClass, budget: Budget) -> Result<bool> {
        if class == ParserClass::Lr1
            && let Some(is_lr1) = self.parse_table(ParserClass::Lalr, budget)?.settles_lr1()
        {
            return Ok(is_lr1);
        }
        Ok(!self.parse_table(class, budget)?.has_conflicts())
    }
}

impl ParseTable<'_> {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.choices.len()
    }

    /// The number of states of an LR parser. It starts in state 0.
    pub fn states(&self) -> Option<usize> {
        (self.class != ParserClass::Ll1).then_some(self.rows())
    }

    /// The state that `symbol` leads to from `state`, in an LR parser.
    pub fn goto(&self, state: usize, symbol: Symbol) -> Option<usize> {
        (state < self.states()?).then(|| self.automaton.target(state, symbol))?
    }

    /// The entries of one cell. None is an error in the input, and several are a conflict.
    pub fn actions(&self, row: usize, next: Option<usize>) -> impl Iterator<Item = TableAction> {
        let shift = next.and_then(|terminal| self.goto(row, Symbol::Terminal(terminal)));
        let bit = next.map_or(Some(self.sets.end), |at| (at < self.sets.end).then_some(at));
        let choices = self.choices.get(row).into_iter().flatten();
        let allowed =
            choices.filter(move |(_, set)| bit.is_some_and(|bit| bits::contains(set, bit)));
        shift.map(TableAction::Shift).into_iter().chain(allowed.map(|choice| choice.0))
    }

    fn expansions(&self, variable: usize) -> Vec<(TableAction, Vec<u32>)> {
        let expansion = |&item: &usize| {
            let item = &self.items.all[item];
            let mut lookaheads = match item.rest.has_empty_word {
                true => self.sets.follow[variable].clone(),
                false => vec![0; self.sets.width()],
            };
            bits::include(&mut lookaheads, &item.rest.terminals);
            Some((TableAction::Expand(item.rule?), lookaheads))
        };
        self.items.initial[variable].iter().filter_map(expansion).collect()
    }

    fn reductions(&self, state: usize, spent: &mut Spent) -> Result<Vec<(TableAction, Vec<u32>)>> {
        let closure = self.automaton.kernels[state].closure(&self.items, &mut spent.steps);
        let mut reductions = Vec::new();
        for (place, item) in closure.items.iter().map(|&item| &self.items.all[item]).enumerate() {
            let end = self.sets.end;
            reductions.push(match (item.next, item.rule, self.class) {
                (Some(_), ..) => continue,
                (_, None, _) => (TableAction::Accept, bits::of(end + 1, [end as u32])),
                (_, Some(rule), ParserClass::Slr) => {
                    let head = self.grammar.rules[rule].head;
                    (TableAction::Reduce(rule), self.sets.follow[head].clone())
                }
                (_, Some(rule), _) => (TableAction::Reduce(rule), closure.lookaheads(place).into()),
            });
        }
        reductions.sort_unstable();
        spent.bytes += reductions.len() * (48 + 4 * self.sets.width());
        spent.check(0).map(|()| reductions)
    }
}
