//! An expression by Arden's equations, Kleene's tables or Conway's blocks.

use std::ops::Range;

use itertools::Itertools;

use super::formulas::{check_width, lowered, raised};
use super::{Working, check_size};
use crate::algebra::{Regex, Shape};
use crate::fsm::nfa::Nfa;
use crate::fsm::solving::{Cells, MatrixSolver, SolvedCell, Stage, cell};
use crate::fsm::{ExpressionMethod, Syntax};
use crate::{Budget, Fsm, Result};

/// Up to this many states, each of Kleene's entries is shown before it is simplified too.
const MOST_SUBSTITUTED: usize = 4;
/// A matrix with more characters across would run off a page, so its entries are listed.
const WIDEST_MATRIX: usize = 64;
/// With more states than this, a list of entries is harder to read than a wide matrix.
const MOST_LISTED: usize = 6;

impl Working {
    /// The steps of [`Fsm::to_expression_by`].
    pub fn expression_by(
        fsm: &Fsm,
        method: ExpressionMethod,
        order: &[&str],
        syntax: Syntax,
        budget: Budget,
    ) -> Result<Self> {
        let nfa = &fsm.nfa;
        check_size(nfa)?;
        let mut solver = MatrixSolver::new(nfa, method, order, budget)?;
        let mut working = Self::default();
        if nfa.names.are_numbers() {
            working.machine("Take this automaton. → marks the start, and * a final state.", nfa)?;
        } else if nfa.named() < nfa.len() {
            let text = "Spell out the longer words, with a new state between each two letters.";
            working.machine(text, nfa)?;
        }
        if method == ExpressionMethod::Elimination {
            let expression = solver.solve(&mut |_| Ok(()))?;
            check_width(expression.width())?;
            working.eliminate(nfa, &solver.order, &expression, syntax, "")?;
            return Ok(working);
        }
        let all = nfa.distinct_names();
        let names = solver.order.iter().map(|&state| all[state].clone()).collect();
        let (ends, latest) = (solver.ends(), solver.matrix.clone());
        let mut sheet = SolutionSheet { working, nfa, syntax, names, ends, latest };
        match method {
            ExpressionMethod::Arden => sheet.open_equations(&solver.order)?,
            ExpressionMethod::Kleene => sheet.open_tables(),
            _ => sheet.open_blocks()?,
        }
        let expression = solver.solve(&mut |stage| sheet.show(stage))?;
        let count = nfa.len();
        let (sentence, parts) = match method {
            ExpressionMethod::Arden => {
                let starts = solver.matrix.cells_from(count).map(|(start, _)| sheet.unknown(start));
                ("The language is that of the start.", starts.collect_vec())
            }
            _ => {
                let entry = |&(i, j): &(usize, usize)| match method {
                    ExpressionMethod::Kleene => sheet.entry(count, i, j),
                    _ => format!("M*[{},{}]", sheet.names[i], sheet.names[j]),
                };
                let sentence = "The language has the paths from a start state to a final one.";
                (sentence, sheet.ends.iter().map(entry).collect())
            }
        };
        let sum = parts.join(sheet.plus());
        let sides = ["L".into(), sum, syntax.write(&expression)?];
        sheet.working.say(sentence);
        sheet.working.display([sides.iter().filter(|side| !side.is_empty()).join(" = ")]);
        Ok(sheet.working)
    }
}

struct SolutionSheet<'a> {
    working: Working,
    nfa: &'a Nfa,
    syntax: Syntax,
    /// In the solver's order.
    names: Vec<String>,
    ends: Vec<(usize, usize)>,
    /// The matrix of the stage before.
    latest: Cells,
}

impl SolutionSheet<'_> {
    fn show(&mut self, stage: Stage) -> Result<()> {
        match stage {
            Stage::Solved { state, equations } => {
                let (unknown, cycle) = (self.unknown(state), cell(&self.latest, state, state));
                let mut text =
                    format!("Solve for {unknown} by Arden's rule, with A = {}", self.text(&cycle)?);
                if cycle.0.is_nullable() {
                    text += " (it has ε, so take the least solution)";
                }
                self.working.say(text + ".");
                let right = self.right_side(equations, state, None)?;
                self.working.display([format!("{unknown} = {right}")]);
                self.latest = equations.clone();
            }
            Stage::Substituted { state, into, equations } => {
                let [inner, outer] = [state, into].map(|state| self.unknown(state));
                self.working.say(format!("Substitute {inner} in the equation of {outer}."));
                let value = format!("({})", self.right_side(equations, state, None)?);
                let raw = self.right_side(&self.latest, into, Some((state, &value)))?;
                let sides = [raw, self.right_side(equations, into, None)?];
                self.working.display(sides.iter().dedup().map(|side| format!("{outer} = {side}")));
                self.latest = equations.clone();
            }
            Stage::Paths { k, paths } => {
                self.paths(k, paths)?;
                self.latest = paths.clone();
            }
            Stage::Joined { first, second, parts: [matrix, d_star, cycles, f, star] } => {
                let all = first.start..second.end;
                let [upper, lower] =
                    [&first, &second].map(|part| self.names[part.clone()].join(", "));
                if all.len() == self.names.len() {
                    self.working.say(format!("Split M, with A on {upper} and D on {lower}."));
                } else {
                    self.working.say(format!(
                        "A later step needs the star of this block N. Split it, with A on {upper} and D on {lower}."
                    ));
                    self.grid("N", matrix, &all)?;
                }
                self.grid("D*", d_star, &second)?;
                self.grid(&format!("A{}BD*C", self.plus()), cycles, &first)?;
                self.grid("F", f, &first)?;
                self.working.say("The formula now gives the four blocks of the star.");
                self.grid(if all.len() == self.names.len() { "M*" } else { "N*" }, star, &all)?;
            }
        }
        Ok(())
    }

    fn open_equations(&mut self, order: &[usize]) -> Result<()> {
        let plus = self.plus();
        self.working.say(
            "Let L(q) be the words that lead from state q to a final state. Its equation has a \
             term for each arc out of q, and ε if q is final.",
        );
        let mut equations = Vec::new();
        for state in (0..order.len()).sorted_by_key(|&at| order[at]) {
            let right = self.right_side(&self.latest, state, None)?;
            equations.push(format!("{} = {right}", self.unknown(state)));
        }
        self.working.display(equations);
        self.working.say(format!(
            "Arden's rule: if A lacks ε, the only solution of X = AX{plus}B is X = A*B."
        ));
        Ok(())
    }

    fn unknown(&self, state: usize) -> String {
        format!("L({})", self.names[state])
    }

    /// `replaced` is a state, and the text that stands for its unknown.
    fn right_side(
        &self,
        equations: &Cells,
        state: usize,
        replaced: Option<(usize, &str)>,
    ) -> Result<String> {
        let mut terms = Vec::new();
        let own_first = equations.cells_from(state).sorted_by_key(|&(to, _)| to != state);
        for (to, factor) in own_first {
            let unknown = match replaced {
                Some((replaced, text)) if replaced == to => text.into(),
                _ if to < self.names.len() => self.unknown(to),
                _ => {
                    terms.push(self.text(factor)?);
                    continue;
                }
            };
            terms.push(match factor.0.is_one() {
                true => unknown,
                false => format!("{} {unknown}", self.factor(factor)?),
            });
        }
        Ok(if terms.is_empty() { "∅".into() } else { terms.join(self.plus()) })
    }

    fn open_tables(&mut self) {
        let numbered = || self.names.iter().zip(1..);
        if numbered().any(|(name, at)| *name != usize::to_string(&at)) {
            let numbers = numbered().map(|(name, at)| format!("{name} is {at}")).join(", ");
            self.working.say(format!("Number the states: {numbers}."));
        }
        self.working.say(
            "Rᵏᵢⱼ has the words that lead from state i to state j with no state above k in \
             between. R⁰ᵢⱼ has the arcs from i to j, and ε if i = j. After that,",
        );
        self.working.display([format!("Rᵏᵢⱼ = Rᵏ⁻¹ᵢⱼ{}Rᵏ⁻¹ᵢₖ (Rᵏ⁻¹ₖₖ)* Rᵏ⁻¹ₖⱼ", self.plus())]);
    }

    fn entry(&self, k: usize, i: usize, j: usize) -> String {
        let comma = if self.names.len() > 9 { "," } else { "" };
        format!("R{}{}{comma}{}", raised(k), lowered(i + 1), lowered(j + 1))
    }

    fn paths(&mut self, k: usize, paths: &Cells) -> Result<()> {
        let count = self.names.len();
        let mut entries = (0..count).cartesian_product(0..count).collect_vec();
        let mut text = match k {
            0 => "For k = 0, read off the arcs.".into(),
            _ => format!("For k = {k}, paths may pass through state {} too.", self.names[k - 1]),
        };
        if k == count {
            text += " Only the entries from a start state to a final one are needed.";
            entries.clone_from(&self.ends);
        }
        self.working.say(text);
        if k == 0 || k < count && count > MOST_SUBSTITUTED {
            let numbers = (1..=count).map(|at| at.to_string()).collect_vec();
            return self.labelled(&format!("R{}", raised(k)), paths, &(0..count), &numbers);
        }
        let mut rows = Vec::new();
        for (i, j) in entries {
            let before = |i, j| cell(&self.latest, i, j);
            let substituted = format!(
                "{}{}{} ({})* {}",
                self.text(&before(i, j))?,
                self.plus(),
                self.factor(&before(i, k - 1))?,
                self.text(&before(k - 1, k - 1))?,
                self.factor(&before(k - 1, j))?
            );
            rows.push(vec![self.entry(k, i, j), substituted, self.text(&cell(paths, i, j))?]);
        }
        self.working.list(["entry", "by the formula", "simplified"].map(String::from), rows);
        Ok(())
    }

    fn open_blocks(&mut self) -> Result<()> {
        self.working
            .say("M has the arcs, from the state of a row to that of a column. M* has the paths.");
        self.grid("M", &self.latest.clone(), &(0..self.names.len()))?;
        let plus = self.plus();
        self.working.say(
            "Split a matrix into blocks, with A and B above C and D, and with A and D square. Let",
        );
        self.working.display([format!("F = (A{plus}BD*C)*")]);
        self.working.say("Then its star has these blocks.");
        let rows = [["A's rows", "F", "FBD*"], ["D's rows", "D*CF", &format!("D*{plus}D*CFBD*")]]
            .map(|row| row.map(String::from).to_vec());
        self.working.list(["", "A's columns", "D's columns"].map(String::from), rows);
        Ok(())
    }

    fn grid(&mut self, title: &str, matrix: &Cells, states: &Range<usize>) -> Result<()> {
        if states.len() > 1 {
            return self.labelled(title, matrix, states, &self.names.clone());
        }
        for state in states.clone() {
            self.working
                .display([format!("{title} = {}", self.text(&cell(matrix, state, state))?)]);
        }
        Ok(())
    }

    fn labelled(
        &mut self,
        title: &str,
        matrix: &Cells,
        states: &Range<usize>,
        labels: &[String],
    ) -> Result<()> {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for from in states.clone() {
            let cells = states.clone().map(|to| self.text(&cell(matrix, from, to)));
            rows.push([Ok(labels[from].clone())].into_iter().chain(cells).try_collect()?);
        }
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count() + 2).max();
        let across: usize = (0..=states.len()).filter_map(width).sum();
        if across > WIDEST_MATRIX && states.len() <= MOST_LISTED {
            let title = if title.contains(' ') { format!("({title})") } else { title.into() };
            let mut entries = Vec::new();
            for row in &rows {
                for (to, text) in labels[states.clone()].iter().zip(&row[1..]) {
                    entries.push(format!("{title}[{},{to}] = {text}", row[0]));
                }
            }
            self.working.display(entries);
            return Ok(());
        }
        self.working.list([title.into()].into_iter().chain(labels[states.clone()].to_vec()), rows);
        Ok(())
    }

    fn plus(&self) -> &'static str {
        if self.syntax == Syntax::Textbook { " + " } else { " | " }
    }

    fn text(&self, cell: &SolvedCell) -> Result<String> {
        check_width(cell.0.width())?;
        match cell.0.shape() {
            Shape::Zero => Ok("∅".into()),
            Shape::One => Ok("ε".into()),
            _ => self.syntax.write(&self.nfa.with_classes(cell)),
        }
    }

    /// With brackets if it is a union.
    fn factor(&self, cell: &SolvedCell) -> Result<String> {
        let (text, regex) = (self.text(cell)?, self.nfa.with_classes(cell));
        let is_union = match (regex.shape(), self.syntax) {
            (Shape::Atom(class), Syntax::Textbook) => class.len() > 1,
            (Shape::Sum(terms), Syntax::Practical) => !terms.iter().any(Regex::is_one),
            (shape, _) => matches!(shape, Shape::Sum(_)),
        };
        Ok(if is_union { format!("({text})") } else { text })
    }
}
