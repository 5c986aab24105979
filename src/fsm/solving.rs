//! The textbooks' ways from an automaton to an expression. Each finds δ\*\[S,H\] in its own order.

use std::ops::Range;

use itertools::Itertools;

use super::Fsm;
use super::nfa::Nfa;
use super::to_expression::{too_wide, whole_order};
use crate::algebra::elimination::Elimination;
use crate::algebra::tidy::Tidy;
use crate::algebra::{CharSet, KleeneAlgebra, Matrix, Regex, Semiring};
use crate::error::{clipped, nearest};
use crate::text::first_few;
use crate::{Budget, Error, Result, limits};

/// A way from an automaton to an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpressionMethod {
    /// The states are removed one by one.
    #[default]
    Elimination,
    /// An equation for each state, solved by Arden's rule and substitution.
    Arden,
    /// Kleene's Rᵏᵢⱼ: the paths from i to j through the first k states.
    Kleene,
    /// Conway's star of a matrix, from the stars of its blocks.
    Blocks,
}

pub(crate) type SolvedCell = Tidy<u32>;
pub(crate) type Cells = Matrix<SolvedCell>;

/// A stage that a working may show. States are numbered by their places in the order, and S and H
/// follow them.
pub(crate) enum Stage<'a> {
    /// The equations after Arden's rule is applied to `state`. Column H holds the constants.
    Solved { state: usize, equations: &'a Cells },
    /// The equations after `state` is replaced in that of `into`.
    Substituted { state: usize, into: usize, equations: &'a Cells },
    /// Rᵏ.
    Paths { k: usize, paths: &'a Cells },
    /// The star of the states `first` and `second`, with D\* and F = (A + BD\*C)\* known.
    Joined { first: Range<usize>, second: Range<usize>, parts: [&'a Cells; 5] },
}

pub(crate) type Watcher<'a> = &'a mut dyn FnMut(Stage) -> Result<()>;

impl Fsm {
    /// The expression that `method` gives. It takes the states named in `order` first, and then
    /// the others. With no order, Kleene's method and Conway's go by the numbers in the
    /// states' names.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm, fsm::{ExpressionMethod, Syntax}};
    ///
    /// let fsm: Fsm = "fsm x\nstart p\nfinal p\np -> q: a\nq -> p: b".parse()?;
    /// let found = fsm.to_expression_by(ExpressionMethod::Arden, &["q"], Budget::default())?;
    /// assert_eq!(Syntax::Textbook.write(&found)?, "(ab)*");
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name is unknown or repeated, the budget runs out, or the machine or the expression
    /// passes its limit.
    pub fn to_expression_by(
        &self,
        method: ExpressionMethod,
        order: &[&str],
        budget: Budget,
    ) -> Result<Regex<CharSet>> {
        MatrixSolver::new(&self.nfa, method, order, budget)?.solve(&mut |_| Ok(()))
    }
}

pub(crate) struct MatrixSolver<'a> {
    nfa: &'a Nfa,
    method: ExpressionMethod,
    budget: Budget,
    steps: u64,
    /// Every state.
    pub order: Vec<usize>,
    /// Numbered by the order, and then S and H.
    pub matrix: Cells,
}

impl<'a> MatrixSolver<'a> {
    pub fn new(
        nfa: &'a Nfa,
        method: ExpressionMethod,
        names: &[&str],
        budget: Budget,
    ) -> Result<Self> {
        use ExpressionMethod::{Arden, Blocks, Elimination, Kleene};
        budget.check_size(nfa.len(), 0)?;
        let most = if method == Elimination { limits::STATES } else { limits::SYMBOLIC_STATES };
        if nfa.len() > most {
            return Err(Error::TooLarge(format!(
                "this method takes machines of up to {most} states; `elimination` takes more"
            )));
        }
        let mut order = states_named(nfa, names)?;
        if method == Blocks || method == Kleene && order.is_empty() {
            order = order.into_iter().chain(natural_order(nfa)).unique().collect();
        } else {
            order = whole_order(nfa, &order)?;
        }
        if method == Arden {
            // With the start last, nothing need be substituted back.
            order[names.len()..].sort_by_key(|&state| nfa.starts.contains(&(state as u32)));
        }
        let mut place = (0..nfa.len() + 2).collect_vec();
        order.iter().enumerate().for_each(|(at, &state)| place[state] = at);
        let given = nfa.letter_matrix();
        let cells = given.cells().map(|(from, to, cell)| (place[from], place[to], cell.clone()));
        let matrix = Matrix::from_cells(given.size(), cells);
        Ok(Self { nfa, method, budget, steps: 0, order, matrix })
    }

    pub fn solve(&mut self, watch: Watcher) -> Result<Regex<CharSet>> {
        let count = self.order.len();
        let answer = match self.method {
            ExpressionMethod::Elimination => self.eliminate()?,
            ExpressionMethod::Arden => self.arden(watch)?,
            ExpressionMethod::Kleene => {
                let paths = self.kleene(watch)?;
                self.between_ends(&paths)
            }
            ExpressionMethod::Blocks => {
                let star = self.star(&self.matrix.clone(), 0..count, watch)?;
                self.between_ends(&star)
            }
        };
        Ok(self.nfa.with_classes(&self.checked(answer)?))
    }

    /// Each start state with each final one.
    pub fn ends(&self) -> Vec<(usize, usize)> {
        let count = self.order.len();
        let finals = (0..count).filter(|&state| self.matrix.get(state, count + 1).is_some());
        self.matrix.cells_from(count).map(|(start, _)| start).cartesian_product(finals).collect()
    }

    fn between_ends(&self, paths: &Cells) -> SolvedCell {
        self.ends().into_iter().fold(SolvedCell::zero(), |sum, (i, j)| sum.plus(&cell(paths, i, j)))
    }

    fn checked(&mut self, cell: SolvedCell) -> Result<SolvedCell> {
        self.check(&cell).map(|()| cell)
    }

    fn check(&mut self, cell: &SolvedCell) -> Result<()> {
        self.steps += 1;
        if self.steps > self.budget.steps {
            return Err(self.budget.out_of_steps().into());
        }
        if cell.0.width() > limits::EXPRESSION_WIDTH { Err(too_wide()) } else { Ok(()) }
    }

    fn eliminate(&mut self) -> Result<SolvedCell> {
        let count = self.order.len();
        let mut work = Elimination::new(self.nfa.letter_matrix());
        for state in self.order.clone() {
            work.matrix.cells_from(state).try_for_each(|(_, cell)| self.check(cell))?;
            work.eliminate(state);
        }
        Ok(cell(&work.matrix, count, count + 1))
    }

    fn arden(&mut self, watch: Watcher) -> Result<SolvedCell> {
        let count = self.order.len();
        let mut equations = self.matrix.clone();
        let starts = self.matrix.cells_from(count).map(|(start, _)| start).collect_vec();
        for state in 0..count {
            let cycle = cell(&equations, state, state);
            equations.set(state, state, SolvedCell::zero());
            let star = cycle.star();
            let row = equations.cells_from(state).map(|(to, cell)| (to, star.times(cell)));
            let row = row.collect_vec();
            if !cycle.is_zero() {
                for (to, value) in &row {
                    equations.set(state, *to, self.checked(value.clone())?);
                }
                watch(Stage::Solved { state, equations: &equations })?;
            }
            for into in (0..count).filter(|into| *into > state || starts.contains(into)) {
                let Some(factor) = equations.get(into, state).cloned() else { continue };
                equations.set(into, state, SolvedCell::zero());
                for (to, value) in &row {
                    let sum = cell(&equations, into, *to).plus(&factor.times(value));
                    equations.set(into, *to, self.checked(sum)?);
                }
                watch(Stage::Substituted { state, into, equations: &equations })?;
            }
        }
        let constants = starts.iter().map(|&start| cell(&equations, start, count + 1));
        Ok(constants.fold(SolvedCell::zero(), |sum, constant| sum.plus(&constant)))
    }

    fn kleene(&mut self, watch: Watcher) -> Result<Cells> {
        let count = self.order.len();
        let arcs = self.matrix.plus(&Matrix::identity(count + 2));
        let mut paths = block(&arcs, &(0..count), &(0..count));
        watch(Stage::Paths { k: 0, paths: &paths })?;
        for k in 0..count {
            let (before, star) = (paths.clone(), cell(&paths, k, k).star());
            for (i, j) in (0..count).cartesian_product(0..count) {
                let (Some(into), Some(onward)) = (before.get(i, k), before.get(k, j)) else {
                    continue;
                };
                // Rₖₖ has the empty word, so its star takes it in, and the detour takes in Rᵢⱼ.
                let value = match (i == k, j == k) {
                    (true, true) => star.clone(),
                    (true, false) => star.times(onward),
                    (false, true) => into.times(&star),
                    _ => cell(&before, i, j).plus(&into.times(&star).times(onward)),
                };
                paths.set(i, j, self.checked(value)?);
            }
            watch(Stage::Paths { k: k + 1, paths: &paths })?;
        }
        Ok(paths)
    }

    /// The star of the block of `matrix` on `states`, with zero outside it.
    fn star(&mut self, matrix: &Cells, states: Range<usize>, watch: Watcher) -> Result<Cells> {
        if states.len() <= 1 {
            let stars = states.map(|state| (state, state, cell(matrix, state, state).star()));
            return Ok(Matrix::from_cells(matrix.size(), stars));
        }
        let middle = states.start + states.len() / 2;
        let (first, second) = (states.start..middle, middle..states.end);
        let (b, c) = (block(matrix, &first, &second), block(matrix, &second, &first));
        let d_star = self.star(matrix, second.clone(), watch)?;
        let (across, back) = (self.times(&b, &d_star)?, self.times(&d_star, &c)?);
        let cycles = block(matrix, &first, &first).plus(&self.times(&across, &c)?);
        let f = self.star(&cycles, first.clone(), watch)?;
        let upper = self.times(&f, &across)?;
        let lower = self.times(&back, &f)?.plus(&d_star).plus(&self.times(&back, &upper)?);
        let star = f.plus(&upper).plus(&lower);
        watch(Stage::Joined { first, second, parts: [matrix, &d_star, &cycles, &f, &star] })?;
        Ok(star)
    }

    fn times(&mut self, left: &Cells, right: &Cells) -> Result<Cells> {
        let product = left.times(right);
        product.cells().try_for_each(|(_, _, cell)| self.check(cell))?;
        Ok(product)
    }
}

pub(crate) fn cell(matrix: &Cells, from: usize, to: usize) -> SolvedCell {
    matrix.get(from, to).cloned().unwrap_or_else(SolvedCell::zero)
}

fn block(matrix: &Cells, rows: &Range<usize>, columns: &Range<usize>) -> Cells {
    let inside = matrix.cells().filter(|(from, to, _)| rows.contains(from) && columns.contains(to));
    Matrix::from_cells(matrix.size(), inside.map(|(from, to, cell)| (from, to, cell.clone())))
}

/// By name if each name is a number after one and the same stem, and else as the machine has them.
fn natural_order(nfa: &Nfa) -> Vec<usize> {
    let names = nfa.distinct_names();
    let mut stems = names.iter().map(|name| name.trim_end_matches(char::is_numeric));
    let mut states = (0..nfa.len()).collect_vec();
    if stems.all_equal() {
        states.sort_by_key(|&state| (names[state].len(), &names[state]));
    }
    states
}

fn states_named(nfa: &Nfa, wanted: &[&str]) -> Result<Vec<usize>> {
    let names = nfa.distinct_names();
    let mut states = Vec::new();
    for name in wanted {
        let shown = clipped(name, 60);
        let unused = || names.iter().map(String::as_str).filter(|name| !wanted.contains(name));
        let left = || match first_few(unused()) {
            Some(names) => format!("; it leaves out {names}"),
            None => String::new(),
        };
        let problem = match names.iter().position(|known| known == name) {
            Some(state) if !states.contains(&state) => {
                states.push(state);
                continue;
            }
            Some(_) => format!("the order has `{shown}` twice{}", left()),
            None => match nearest(name, unused()) {
                Some(meant) => {
                    format!("the order has `{shown}`, which is no state; is `{meant}` meant?")
                }
                None => format!("the order has `{shown}`, which is no state{}", left()),
            },
        };
        return Err(Error::Invalid(problem));
    }
    Ok(states)
}
