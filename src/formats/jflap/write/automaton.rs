//! A finite-state machine as JFLAP's transitions.

use super::{File, check_class, text};
use crate::algebra::CharSet;
use crate::formats::Written;
use crate::{Fsm, Result, StateId};

/// The largest class that is written symbol by symbol. JFLAP's simulator forgets empty words after
/// a range, so ranges are used only where they must be.
const SPELT_OUT: usize = 128;

pub fn fsm(fsm: &Fsm) -> Result<Written> {
    let names =
        (0..fsm.state_count()).map(|state| fsm.state_name(StateId::new(state)).into()).collect();
    let mut file =
        File { names, finals: fsm.nfa.finals[..fsm.state_count()].to_vec(), ..File::default() };
    file.start = if let [only] = fsm.nfa.starts[..] { only as usize } else { file.add_state("S") };
    for &start in fsm.nfa.starts.iter().filter(|_| fsm.nfa.starts.len() > 1) {
        file.add(file.start, start as usize, "<read/>".into())?;
    }
    let mut has_ranges = false;
    for (from, to, cell) in fsm.written_cells() {
        for pattern in cell.patterns() {
            pattern.iter().try_for_each(check_class)?;
            let word: Option<String> = pattern
                .iter()
                .map(|class| {
                    class.single().filter(|&c| c != '[' && (c != ',' || pattern.len() == 1))
                })
                .collect();
            let (mut at, steps) = (
                from.index(),
                word.map_or_else(|| pattern.iter().map(labels).collect(), |word| vec![vec![word]]),
            );
            for (position, labels) in steps.iter().enumerate() {
                let next = if position + 1 == steps.len() {
                    to.index()
                } else {
                    file.add_state(&format!("w{}", file.names.len()))
                };
                has_ranges |= labels.iter().any(|label| label.starts_with('['));
                labels.iter().try_for_each(|label| {
                    file.add(at, next, format!("<read>{}</read>", text(label)?))
                })?;
                at = next;
            }
        }
    }
    if !fsm.nfa.uses_every_letter() {
        file.set(
            "alphabet",
            fsm.alphabet().ranges().iter().flat_map(|&(low, high)| [low as i64, high as i64]),
        );
    }
    let warning = "JFLAP's simulator skips an empty word directly after a range; `minimize` first to have none";
    let warnings =
        Vec::from_iter((has_ranges && fsm.nfa.has_empty_words()).then(|| warning.into()));
    Ok(Written { text: file.finish("<type>fa</type>", fsm.placement())?, warnings })
}

fn labels(class: &CharSet) -> Vec<String> {
    match class.len() <= SPELT_OUT {
        true => class.chars().map(|c| if c == '[' { "[[-[]".into() } else { c.into() }).collect(),
        false => class.ranges().iter().map(|(low, high)| format!("[{low}-{high}]")).collect(),
    }
}
