//! Well-founded induction. A lemma may be assumed for any arguments whose measure is below that of
//! its own, in the order that also serves termination. So a bad measure can prove nothing false.

use itertools::Itertools;

use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::program::model::{Definition, Role};
use crate::verify::goals::falls;
use crate::verify::replay::unfolded;
use crate::verify::terms::used_definitions;

/// The most measures that are guessed, and the most instances that are written out.
const MOST_MEASURES: usize = 6;
const MOST_INSTANCES: usize = 12;

/// Whether `expr` mentions no variable but the lemma's parameters.
pub(super) fn is_over_parameters(lemma: &Definition, expr: &Expr) -> bool {
    expr.nodes().filter_map(Expr::slot).all(|slot| lemma.parameters.contains(&slot))
}

/// Each recursive definition that the lemma calls, with its number and the arguments.
fn recursive_calls<'a>(
    program: &'a Program,
    lemma: &'a Definition,
) -> impl Iterator<Item = (usize, &'a Definition, &'a [Expr])> {
    lemma.body.nodes().filter_map(|node| {
        let ExprKind::Call(callee, arguments) = &node.kind else { return None };
        let definition = &program.claims.definitions[*callee];
        (!definition.measure.is_empty()).then_some((*callee, definition, &arguments[..]))
    })
}

/// Each `x % d` of two variables in the lemma, or in a definition that it calls, as `(x, d)`.
fn remainders(program: &Program, lemma: &Definition) -> Vec<(Expr, Expr)> {
    let opened = lemma.body.nodes().filter_map(|node| unfolded(program, node)).collect_vec();
    let is_parameter =
        |expr: &Expr| matches!(expr.kind, ExprKind::Var(_)) && is_over_parameters(lemma, expr);
    let nodes = [&lemma.body].into_iter().chain(&opened).flat_map(Expr::nodes);
    let pairs = nodes.filter_map(|node| match &node.kind {
        ExprKind::Binary(Op::Rem, x, d) if is_parameter(x) && is_parameter(d) => {
            Some((x.clone(), d.clone()))
        }
        _ => None,
    });
    pairs.unique().collect()
}

/// The measures to try, the likeliest first. The empty one stands for no induction.
pub(super) fn measures(program: &Program, lemma: &Definition) -> Vec<Vec<Expr>> {
    if !lemma.measure.is_empty() {
        return vec![lemma.measure.clone(), Vec::new()];
    }
    let of_calls = recursive_calls(program, lemma).map(|(_, definition, arguments)| {
        let measure = definition.measure.iter();
        measure.map(|part| part.substitute(&definition.parameters, arguments)).collect_vec()
    });
    let of_sums = lemma.body.nodes().filter_map(|node| match &node.kind {
        ExprKind::Sum { low, high, .. } if low.constant() == Some(0) => Some(vec![high.clone()]),
        ExprKind::Sum { low, high, .. } => {
            Some(vec![Expr::binary(Op::Sub, high.clone(), low.clone())])
        }
        _ => None,
    });
    let dividends = remainders(program, lemma).into_iter().map(|(dividend, _)| vec![dividend]);
    let gaps = lemma.body.nodes().filter_map(|node| match &node.kind {
        ExprKind::Binary(Op::Lt | Op::Le, low, high)
            if [low, high]
                .iter()
                .all(|end| matches!(end.kind, ExprKind::Var(_) | ExprKind::Len(_))) =>
        {
            Some(vec![Expr::binary(Op::Sub, high.clone(), low.clone())])
        }
        _ => None,
    });
    let numbers =
        lemma.parameters.iter().rev().filter(|&&slot| program.variables[slot].ty == Type::Int);
    let can_fall = |measure: &Vec<Expr>| {
        measure.iter().all(|part| is_over_parameters(lemma, part))
            && measure.iter().flat_map(Expr::nodes).any(|node| node.slot().is_some())
    };
    let mut measures = of_calls
        .chain(of_sums)
        .sorted_by_key(|measure| measure.iter().map(|part| part.size).sum::<u32>())
        .chain(dividends)
        .chain(numbers.map(|&slot| vec![Expr::var(slot, Type::Int)]))
        .chain(gaps)
        .filter(can_fall)
        .unique()
        .take(MOST_MEASURES)
        .collect_vec();
    let used = used_definitions(program, [&lemma.body].into_iter(), std::iter::empty());
    let recurses =
        used.iter().any(|&number| !program.claims.definitions[number].measure.is_empty());
    let recurses =
        recurses || lemma.body.nodes().any(|node| matches!(node.kind, ExprKind::Sum { .. }));
    measures.insert(usize::from(recurses).min(measures.len()), Vec::new());
    measures
}

/// The hypothesis of an induction on `measure`, twice: `known` with it as one more lemma, and its
/// likely instances, which a solver would not think of.
pub(super) fn hypothesis(known: &Program, lemma: &Definition, measure: &[Expr]) -> (Program, Expr) {
    let mut program = known.clone();
    if measure.is_empty() {
        return (program, Expr::bool(true));
    }
    let instance = |arguments: &[Expr]| {
        let at = |expr: &Expr| expr.substitute(&lemma.parameters, arguments);
        let is_smaller = falls(measure, &measure.iter().map(at).collect_vec(), true);
        Expr::binary(Op::Implies, is_smaller, at(&lemma.body))
    };
    let mut variables = known.variables.to_vec();
    variables.extend(lemma.parameters.iter().map(|&slot| known.variables[slot].clone()));
    let parameters = (known.variables.len()..variables.len()).collect_vec();
    debug_assert!(parameters.iter().all(|&slot| variables[slot].role == Role::Bound));
    let others = parameters.iter().map(|&slot| Expr::var(slot, variables[slot].ty)).collect_vec();
    program.variables = variables.into();
    program.claims.lemmas.push(Definition { parameters, body: instance(&others), ..lemma.clone() });
    let likely = smaller_arguments(known, lemma, measure);
    (program, Expr::joined(Op::And, likely.iter().map(|arguments| instance(arguments))))
}

/// The lemma's arguments as one unfolding of a definition or a remainder changes them, and with
/// a step of one.
fn smaller_arguments(program: &Program, lemma: &Definition, measure: &[Expr]) -> Vec<Vec<Expr>> {
    let own = lemma.parameters.iter().map(|&slot| Expr::var(slot, program.variables[slot].ty));
    let (own, mut found) = (own.collect_vec(), Vec::new());
    for (number, definition, arguments) in recursive_calls(program, lemma) {
        for node in definition.body.nodes() {
            let ExprKind::Call(callee, inner) = &node.kind else { continue };
            if *callee != number {
                continue;
            }
            let mut changed = own.clone();
            for (argument, next) in arguments.iter().zip(inner) {
                if let Some(at) = own.iter().position(|parameter| parameter == argument) {
                    changed[at] = next.substitute(&definition.parameters, arguments);
                }
            }
            found.push(changed);
        }
    }
    for (dividend, divisor) in remainders(program, lemma) {
        if measure.contains(&dividend) {
            let less = Expr::binary(Op::Sub, dividend.clone(), divisor);
            found
                .push(own.iter().map(|x| if *x == dividend { &less } else { x }.clone()).collect());
        }
    }
    for (at, parameter) in own.iter().enumerate().filter(|pair| pair.1.ty == Type::Int) {
        if measure.iter().flat_map(Expr::nodes).any(|node| node == parameter) {
            let is_plain = measure.iter().all(|part| matches!(part.kind, ExprKind::Var(_)));
            for &op in if is_plain { &[Op::Sub][..] } else { &[Op::Sub, Op::Add][..] } {
                let mut changed = own.clone();
                changed[at] = Expr::binary(op, parameter.clone(), Expr::int(1));
                found.push(changed);
            }
        }
    }
    // An argument with a quantifier's variable in it means nothing outside that quantifier.
    found.retain(|arguments| {
        *arguments != own && arguments.iter().all(|argument| is_over_parameters(lemma, argument))
    });
    found.into_iter().unique().take(MOST_INSTANCES).collect()
}
