//! JFLAP takes the first rule that fits. A matrix has no order, so each rule is cut down to the
//! symbols that no earlier one takes.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::CharSet;
use crate::turing::{Action, Read, Rule};

/// The symbols that fit, on each tape.
type Pattern = Vec<CharSet>;

/// `pattern` without `taken`, in disjoint pieces.
fn without(pattern: Pattern, taken: &Pattern) -> Vec<Pattern> {
    let common = pattern.iter().zip(taken).map(|(a, b)| a.intersection(b)).collect_vec();
    if common.iter().any(CharSet::is_empty) {
        return vec![pattern];
    }
    let piece = |tape: usize| {
        [&common[..tape], &[pattern[tape].difference(&taken[tape])], &pattern[tape + 1..]].concat()
    };
    (0..pattern.len()).map(piece).filter(|piece| !piece.iter().any(CharSet::is_empty)).collect()
}

/// One state's rules, with their targets; one with no target only blocks later ones. `levels` has its own, and then those of each block
/// around it. Within a level, rules for the very same symbols are a choice. `None` if `work` runs out.
pub(super) fn resolve<'a, T: Copy + 'a>(
    levels: impl Iterator<Item = &'a [(Option<T>, Rule)]>,
    work: &mut usize,
) -> Option<Vec<(T, Rule)>> {
    let (mut exact, mut loose) = (Vec::<(usize, Pattern)>::new(), Vec::new());
    let (mut resolved, mut inner_exact) = (Vec::new(), FxHashSet::default());
    for (level, rules) in levels.enumerate() {
        for (target, rule) in rules {
            let (pattern, is_exact) =
                (rule.0.iter().map(Action::readable).collect_vec(), rule.symbols().is_some());
            let mut pieces =
                Vec::from_iter((!inner_exact.contains(&pattern)).then(|| pattern.clone()));
            for (_, taken) in loose
                .iter()
                .chain(if is_exact { &[][..] } else { &exact })
                .filter(|&taken| *taken != (level, pattern.clone()))
            {
                *work = work.checked_sub(
                    pieces.iter().flatten().map(|set| set.ranges().len()).sum::<usize>() + 1,
                )?;
                pieces = pieces.into_iter().flat_map(|piece| without(piece, taken)).collect();
            }
            *work = work.checked_sub(4 * pieces.len())?;
            resolved.extend(
                pieces.into_iter().filter_map(|piece| Some(((*target)?, restricted(rule, piece)))),
            );
            if is_exact { &mut exact } else { &mut loose }.push((level, pattern));
        }
        inner_exact.extend(
            rules
                .iter()
                .filter(|(_, rule)| rule.symbols().is_some())
                .map(|(_, rule)| rule.0.iter().map(Action::readable).collect_vec()),
        );
    }
    Some(resolved)
}

/// On one tape, a rule for all but the symbols that have their own reads better as `other`.
pub(super) fn with_other(mut resolved: Vec<(usize, Rule)>) -> Vec<(usize, Rule)> {
    let named: CharSet = resolved.iter().filter_map(|(_, rule)| rule.symbols()).flatten().collect();
    for (_, rule) in &mut resolved {
        if let [Action { read, .. }] = &mut rule.0[..]
            && *read == Read::Except(named.clone())
        {
            *read = Read::Other;
        }
    }
    resolved
}

fn restricted(rule: &Rule, pattern: Pattern) -> Rule {
    let read = |symbols: CharSet| {
        symbols.single().map_or_else(|| Read::Except(symbols.complement()), Read::Symbol)
    };
    Rule(
        rule.0
            .iter()
            .zip(pattern)
            .map(|(action, symbols)| Action { read: read(symbols), ..action.clone() })
            .collect(),
    )
}
