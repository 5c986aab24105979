//! Guesses at a state's condition, made from the program's own claims and guards.

use itertools::{Itertools, iproduct};

use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::guards::enabling;
use crate::program::model::{Role, Step};
use crate::verify::replay::unfolded;
use crate::verify::start;

/// The largest formula that is varied, and the most guesses of one kind.
const LARGEST: u32 = 120;
const MOST: usize = 6_000;

pub(super) fn plus(term: &Expr, offset: i64) -> Expr {
    match offset {
        0 => term.clone(),
        ..0 => Expr::binary(Op::Sub, term.clone(), Expr::int(-offset)),
        _ => Expr::binary(Op::Add, term.clone(), Expr::int(offset)),
    }
}

/// The variables that some cell assigns to.
pub(super) fn assigned(program: &Program) -> Vec<Slot> {
    let steps = program.columns.iter().flatten().flat_map(|branch| &branch.line.steps);
    let target = |step: &Step| match step {
        Step::Assign { target, .. } => target.slot(),
        _ => None,
    };
    steps.filter_map(target).unique().collect()
}

/// Whether each bound variable in `expr` is bound within it.
fn is_closed(program: &Program, expr: &Expr) -> bool {
    let binds = |slot| {
        expr.nodes().any(|node| match node.kind {
            ExprKind::Quantified { variable, .. } | ExprKind::Sum { variable, .. } => {
                variable == slot
            }
            _ => false,
        })
    };
    let mut slots = expr.nodes().filter_map(Expr::slot);
    slots.all(|slot| program.variables[slot].role != Role::Bound || binds(slot))
}

fn parts_of(program: &Program, expr: &Expr, ty: Type) -> Vec<Expr> {
    let parts = expr.nodes().filter(|part| part.ty == ty && part.size <= LARGEST);
    parts.filter(|part| is_closed(program, part)).unique().take(60).cloned().collect()
}

/// The comparisons that decide whether a cell applies.
pub(super) fn tests(program: &Program) -> Vec<Expr> {
    let guards = program.columns.iter().flatten().filter_map(|branch| enabling(&branch.line.steps));
    let parts = guards.flat_map(|guard| parts_of(program, &guard, Type::Bool));
    let is_comparison = |part: &Expr| matches!(&part.kind, ExprKind::Binary(op, a, _) if op.opposite().is_some() && a.ty == Type::Int);
    parts.filter(is_comparison).unique().take(60).collect()
}

/// The formulas within the conditions of all states but the start, and within their definitions.
fn aims(program: &Program) -> Vec<Expr> {
    let states = program.machine.written_states().filter(|&state| state != program.start());
    let parts = |expr: &Expr| parts_of(program, expr, Type::Bool);
    let own =
        states.flat_map(|state| parts(&program.claims.conditions[state.index()])).collect_vec();
    let inner = own.iter().filter_map(|aim| unfolded(program, aim)).flat_map(|body| parts(&body));
    let is_whole =
        |aim: &Expr| !matches!(aim.kind, ExprKind::Binary(Op::And, ..) | ExprKind::Bool(_));
    own.iter().cloned().chain(inner).filter(is_whole).unique().take(60).collect()
}

/// The facts of S, the guards as they are and one step on, and how the numbers are ordered.
pub(super) fn bounds(program: &Program, numbers: &[Expr]) -> Vec<Expr> {
    let mut guesses = start::given(program);
    let tests = tests(program);
    let literals = tests.iter().flat_map(Expr::nodes).filter_map(Expr::constant);
    let ends = [0, 1, -1].into_iter().chain(literals).unique().take(8).map(Expr::int).collect_vec();
    for (a, b) in iproduct!(numbers, numbers.iter().chain(&ends)).filter(|(a, b)| a != b) {
        for (a, b) in [(a, b), (b, a)] {
            guesses.extend([Op::Le, Op::Lt].map(|op| Expr::binary(op, a.clone(), b.clone())));
            if a.constant().is_none() && b.constant().is_none() {
                guesses.push(Expr::binary(Op::Le, a.clone(), plus(b, 1)));
            }
        }
    }
    for test in tests.iter().flat_map(|test| [test.clone(), test.negated()]) {
        if let ExprKind::Binary(_, a, b) = &test.kind {
            for (a, b) in [(a, b), (b, a)] {
                guesses.extend([0, 1].map(|more| Expr::binary(Op::Le, a.clone(), plus(b, more))));
            }
        }
        guesses.push(test);
    }
    guesses.into_iter().unique().take(MOST).collect()
}

/// `expr` with `new` for each `old`.
fn replaced(expr: &Expr, old: &Expr, new: &Expr) -> Expr {
    if expr == old { new.clone() } else { expr.with_parts(|part| replaced(part, old, new)) }
}

/// `expr` with one of `values` for one of its terms, or for one end of one of its ranges.
fn varied(program: &Program, expr: &Expr, values: &[Expr]) -> Vec<Expr> {
    let terms = parts_of(program, expr, Type::Int);
    let terms = terms.iter().filter(|term| term.size <= 5 && *term != expr);
    let mut all = iproduct!(terms, values).map(|(old, new)| replaced(expr, old, new)).collect_vec();
    let is_range =
        |node: &&Expr| matches!(node.kind, ExprKind::Quantified { .. } | ExprKind::Sum { .. });
    for (range, end, value) in iproduct!(expr.nodes().filter(is_range), 0..2, values) {
        let mut places = 0..;
        let moved =
            range.with_parts(|part| if places.next() == Some(end) { value } else { part }.clone());
        all.push(replaced(expr, range, &moved));
    }
    all
}

/// What the later conditions say, with a counter in place of a bound: the part that is done.
pub(super) fn progress(program: &Program, numbers: &[Expr]) -> Vec<Expr> {
    let assigned = assigned(program);
    let (counters, fixed): (Vec<_>, Vec<_>) = numbers
        .iter()
        .cloned()
        .partition(|number| matches!(number.kind, ExprKind::Var(slot) if assigned.contains(&slot)));
    let near = iproduct!([0, 1, -1], &counters).map(|(offset, counter)| plus(counter, offset));
    let mirrored =
        iproduct!(&fixed, &counters).map(|(a, b)| Expr::binary(Op::Sub, a.clone(), b.clone()));
    let values = near.chain(mirrored).take(40).collect_vec();
    let aims = aims(program);
    let mut guesses = Vec::new();
    for aim in &aims {
        let forms = [aim.clone()].into_iter().chain(varied(program, aim, &values));
        guesses.extend(forms.flat_map(|form| [form.negated(), form]));
    }
    guesses.extend(untouched(program, &aims, &values));
    for aim in &aims {
        let is_quantity = |term: &Expr| term.kind.is_abstract();
        for whole in parts_of(program, aim, Type::Int).into_iter().filter(is_quantity) {
            guesses.extend(accumulated(program, &whole, &counters, &values));
        }
    }
    // A result that is only copied at the end goes by another name until then.
    let results = program.variables.iter().positions(|v| v.role == Role::Out && v.ty == Type::Int);
    for result in results.map(|slot| Expr::var(slot, Type::Int)).filter(|r| !numbers.contains(r)) {
        for (aim, counter) in iproduct!(&aims, &counters) {
            guesses.extend(varied(program, &replaced(aim, &result, counter), &values));
        }
    }
    guesses.into_iter().unique().take(MOST).collect()
}

/// That a variable holds a part of the quantity `whole`, or that it and the part to come make it up.
fn accumulated(program: &Program, whole: &Expr, counters: &[Expr], values: &[Expr]) -> Vec<Expr> {
    let once = varied(program, whole, values);
    let twice = varied(program, whole, counters).into_iter();
    let twice = twice.flat_map(|part| varied(program, &part, counters));
    let equal = |a: Expr, b: &Expr| Expr::binary(Op::Eq, a, b.clone());
    let mut guesses = Vec::new();
    for part in once.into_iter().chain(twice).unique().take(200) {
        guesses.push(equal(part.clone(), whole));
        for counter in counters {
            guesses.push(equal(counter.clone(), &part));
            let joined =
                [Op::Add, Op::Mul].map(|op| Expr::binary(op, counter.clone(), part.clone()));
            guesses.extend(joined.map(|joined| equal(joined, whole)));
        }
    }
    guesses
}

/// That a range of an array is still as it was at the start.
fn untouched(program: &Program, aims: &[Expr], values: &[Expr]) -> Vec<Expr> {
    let Some(variable) = aims.iter().find_map(|aim| match aim.kind {
        ExprKind::Quantified { variable, .. } => Some(variable),
        _ => None,
    }) else {
        return Vec::new();
    };
    let mut guesses = Vec::new();
    for (old, kept) in program.variables.iter().enumerate() {
        let (Role::Old(array), Type::Array) = (kept.role, kept.ty) else { continue };
        let [now, then] =
            [array, old].map(|slot| Expr::index(slot, Expr::var(variable, Type::Int)));
        let body = Expr::binary(Op::Eq, now, then);
        let lows = values.iter().cloned().chain([Expr::int(0)]);
        let highs = values.iter().cloned().chain([Expr::new(ExprKind::Len(array), Type::Int)]);
        guesses.extend(iproduct!(lows, highs).map(|(low, high)| {
            let each = ExprKind::Quantified { all: true, variable, low, high, body: body.clone() };
            Expr::new(each, Type::Bool)
        }));
    }
    guesses
}

/// Cases in which a guess may hold though it does not hold always: the flags, the simple parts of
/// the later conditions, and that an input is not negative.
pub(super) fn cases(program: &Program, numbers: &[Expr]) -> Vec<Expr> {
    let flags = program.variables.iter().positions(|v| v.is_declared() && v.ty == Type::Bool);
    let simple = aims(program).into_iter().filter(|aim| aim.size <= 4);
    let both = flags.map(|slot| Expr::var(slot, Type::Bool)).chain(simple);
    let signs = numbers.iter().map(|number| Expr::binary(Op::Gt, number.clone(), Expr::int(0)));
    both.flat_map(|case| [case.negated(), case]).chain(signs).unique().take(12).collect()
}
