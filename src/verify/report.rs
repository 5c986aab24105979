//! What a verification found.

use itertools::Itertools;

use crate::program::{Program, Value};
use crate::render::Table;

/// What is known about a whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// As `Partial`, and also every column is complete and every computation ends.
    Total,
    /// Every triple, lemma, safety and overflow goal is proved, and no run reads unset data.
    Partial,
    /// A goal other than a column is false.
    Refuted,
    /// Nothing is refuted, but something that `Partial` needs is not proved.
    Unknown,
}

/// What a goal is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoalKind {
    /// A cell takes its column's condition to its row's; or, with no column, `always` and what
    /// S's condition says of unset data hold at the start.
    Triple,
    /// A cell's indices are in range, and its divisors are not zero.
    Safety,
    /// Some cell of a column applies whenever its condition holds.
    Column,
    /// A cell on a cycle does not raise the measure; or, with a name, each cycle through those
    /// states lowers it.
    Termination,
    /// A recursive definition ends.
    Definition,
    /// An assumption is true. It is only ever tested.
    Assumption,
    /// No run from a valid input reads the named variable, or an element of it, while it is unset.
    Unset,
    /// Some input meets the start's condition. This is listed only when it is refuted.
    Start,
    /// A lemma is true.
    Lemma,
    /// Every value that a cell computes fits in 64 bits. This is listed only when it is asked for.
    Overflow,
}

/// What is known about one goal, from the worst news to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// The interpreter has confirmed a counterexample.
    Refuted,
    /// It is neither proved nor tested.
    Unknown,
    /// It held on every state that was tried, which proves nothing.
    Tested,
    /// A solver has proved it.
    Proved,
}

macro_rules! named {
    ($type:ty: $($variant:ident $name:literal),+) => {
        impl $type {
            /// Its name in lower case, as the command line prints it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }
    };
}

named!(Verdict: Total "total", Partial "partial", Refuted "refuted", Unknown "unknown");
named!(GoalKind: Triple "triple", Safety "safety", Column "column", Termination "termination", Definition "definition", Assumption "assumption", Unset "unset", Start "start", Lemma "lemma", Overflow "overflow");
named!(Status: Refuted "refuted", Unknown "unknown", Tested "tested", Proved "proved");

/// One thing that had to be shown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// What it is about.
    pub kind: GoalKind,
    /// The column, if it concerns one.
    pub from: Option<String>,
    /// The row, if it concerns one.
    pub to: Option<String>,
    /// The definition, the lemma, the assumption, the variable, or the states of the cycles.
    pub name: Option<String>,
    /// What is known.
    pub status: Status,
    /// Present when it is refuted.
    pub counterexample: Option<Counterexample>,
    /// What the author has yet to write: the case that a column lacks, or a measure.
    pub missing: Option<String>,
    /// The facts of the start's condition for want of which it fails, if that is all that is wrong.
    pub hint: Option<String>,
}

/// A data state that refutes a goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The alternative, as `A -> B: its text`.
    pub cell: Option<String>,
    /// Each variable before it.
    pub before: Vec<(String, Value)>,
    /// Each variable after it, if it has an output.
    pub after: Option<Vec<(String, Value)>>,
    /// The conjunct that is false, or the fault.
    pub reason: String,
}

/// The result of [`Verifier::verify`](super::Verifier::verify).
///
/// A proof rests on the assumptions. Unless it `checks_overflow`, it is about unbounded integers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// What is known about the whole.
    pub verdict: Verdict,
    /// Every goal.
    pub goals: Vec<Goal>,
    /// The matrix, with a mark before each cell and after each column's name: ✓ proved,
    /// ~ tested, ? unknown, ✗ refuted.
    pub table: Table,
    /// What the declarations say about the arrays' lengths. A proof takes it as given, because a
    /// run refuses any input for which a length is negative or has no value.
    pub lengths: Option<String>,
    /// The solvers that were used.
    pub solver: Option<String>,
    /// What went wrong with a solver, and doubts about what a proof is worth.
    pub warnings: Vec<String>,
    /// What may help, if a solver was used and the verdict is unknown.
    pub advice: Option<String>,
    /// Whether the goals include that every value fits in 64 bits.
    pub checks_overflow: bool,
}

impl Goal {
    pub(super) fn new(kind: GoalKind, from: Option<String>, to: Option<String>) -> Self {
        Self {
            kind,
            from,
            to,
            name: None,
            status: Status::Unknown,
            counterexample: None,
            missing: None,
            hint: None,
        }
    }
}

impl Verification {
    pub(super) fn new(
        program: &Program,
        goals: Vec<Goal>,
        solver: Option<String>,
        mut warnings: Vec<String>,
        failures: Vec<String>,
    ) -> Self {
        use GoalKind::{
            Assumption, Column, Definition, Lemma, Overflow, Safety, Start, Termination, Triple,
            Unset,
        };
        let worst = |kinds: &[GoalKind]| {
            goals
                .iter()
                .filter(|goal| kinds.contains(&goal.kind))
                .map(|goal| goal.status)
                .min()
                .unwrap_or(Status::Proved)
        };
        let verdict = match worst(&[Triple, Safety, Definition, Lemma, Overflow, Unset]) {
            Status::Refuted => Verdict::Refuted,
            _ if worst(&[Termination, Assumption, Start]) == Status::Refuted => Verdict::Refuted,
            Status::Proved
                if solver.is_some() && worst(&[Column, Termination]) == Status::Proved =>
            {
                Verdict::Total
            }
            Status::Proved if solver.is_some() => Verdict::Partial,
            _ => Verdict::Unknown,
        };
        let advice = if verdict != Verdict::Unknown || solver.is_none() {
            None
        } else if !failures.is_empty() {
            Some(
                "a solver failed, so goals are left open; check that it works, or choose another with --solver",
            )
        } else if worst(&[Lemma]) != Status::Proved {
            Some(
                "a lemma is left open, so nothing may use it; say with `decreases` what its induction is on, or put a simpler lemma before it",
            )
        } else if worst(&[Triple, Safety, Definition]) == Status::Proved
            && worst(&[Overflow]) != Status::Proved
        {
            Some(
                "a value may overflow, though no case was found that is small enough to replay; bound the inputs and the arrays' lengths in the conditions",
            )
        } else if worst(&[Triple, Safety, Definition]) == Status::Proved {
            Some(
                "all that is left open is whether unset data is read; set it at the start, or say more in the conditions about when it is read",
            )
        } else {
            Some(
                "the solver settled too little; raise --timeout, or add a condition or an assumption that helps it. A counterexample counts only if it can be replayed in 64 bits",
            )
        };
        warnings.extend(failures);
        let statuses = goals
            .iter()
            .map(|goal| ((goal.from.as_deref(), goal.to.as_deref()), goal.status))
            .into_grouping_map()
            .min();
        let mark = |from: &str, to| {
            statuses.get(&(Some(from), to)).map(|&status| ["✗", "?", "~", "✓"][status as usize])
        };
        let mut table = Table::of(&program.machine);
        for (row, to) in table.cells.iter_mut().zip(&table.rows) {
            for (cell, from) in row.iter_mut().zip(&table.columns) {
                cell.insert_str(
                    0,
                    &mark(from, Some(to.as_str()))
                        .map(|mark| format!("{mark} "))
                        .unwrap_or_default(),
                );
            }
        }
        let headings = table
            .columns
            .iter()
            .map(|from| mark(from, None).map_or(from.clone(), |mark| format!("{from} {mark}")));
        table.columns = headings.collect();
        let lengths = Some(&program.claims.layout)
            .filter(|layout| layout.constant().is_none())
            .map(|layout| program.text(layout));
        Self {
            verdict,
            goals,
            table,
            lengths,
            solver,
            warnings,
            advice: advice.map(String::from),
            checks_overflow: false,
        }
    }

    /// The goals of the columns that are known to lack a case.
    pub fn incomplete(&self) -> impl Iterator<Item = &Goal> {
        self.goals
            .iter()
            .filter(|goal| goal.kind == GoalKind::Column && goal.status == Status::Refuted)
    }

    /// The names of the assumptions, on which any proof rests.
    pub fn assumptions(&self) -> impl Iterator<Item = &str> {
        self.goals
            .iter()
            .filter(|goal| goal.kind == GoalKind::Assumption)
            .filter_map(|goal| goal.name.as_deref())
    }
}
