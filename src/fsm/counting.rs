//! Counts the words of one length, and draws them uniformly: the minimal DFA read as a matrix of
//! counts.

use num_bigint::BigUint;

use super::Fsm;
use super::nfa::Nfa;
use crate::algebra::{Count, Matrix, Semiring};
use crate::{Budget, Result};

impl Fsm {
    /// How many words of exactly `length` symbols it accepts.
    ///
    /// # Errors
    ///
    /// When the DFA needs more states, or the arithmetic more steps, than the budget allows.
    pub fn count(&self, length: usize, budget: Budget) -> Result<Count> {
        let dfa = self.nfa.as_dfa(budget)?.minimize(false);
        Ok(count_back(&dfa, length, budget, |_| Ok(()))?.swap_remove(0))
    }

    /// `how_many` words of exactly `length` symbols, each drawn uniformly and on its own from those
    /// that it accepts; none if there is no such word. One seed always gives the same words.
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count).
    pub fn sample(
        &self,
        how_many: usize,
        length: usize,
        seed: u64,
        budget: Budget,
    ) -> Result<Vec<String>> {
        let dfa = self.nfa.as_dfa(budget)?.minimize(false);
        let (mut counts, mut bytes) = (Vec::new(), 0);
        let total = count_back(&dfa, length, budget, |shorter| {
            bytes += shorter.iter().map(|count| 32 + count.0.bits() as usize / 8).sum::<usize>();
            counts.push(shorter);
            Ok(budget.check_size(0, bytes)?)
        })?;
        if total[0].is_zero() {
            return Ok(Vec::new());
        }
        budget.check_size(0, how_many.saturating_mul(length.saturating_add(24)))?;
        let mut rng = fastrand::Rng::with_seed(seed);
        Ok((0..how_many)
            .map(|_| word_of_rank(&dfa, &counts, below(&total[0].0, &mut rng)))
            .collect())
    }
}

/// For each state, the words of `length` that it accepts. `keep` gets those for each lesser length.
fn count_back(
    dfa: &Nfa,
    length: usize,
    budget: Budget,
    mut keep: impl FnMut(Vec<Count>) -> Result<()>,
) -> Result<Vec<Count>> {
    let size = |letter| Count::from(dfa.alphabet.class(letter).len() as u64);
    let cells =
        dfa.all_arcs().map(|(from, arc)| (arc.to as usize, from as usize, size(arc.letter)));
    let backwards = Matrix::from_cells(dfa.len(), cells);
    let mut counts: Vec<_> =
        dfa.finals.iter().map(|&is_final| Count::from(u64::from(is_final))).collect();
    let mut spent = 0;
    for _ in 0..length {
        let Some(bits) = counts.iter().map(|count| count.0.bits()).max().filter(|&bits| bits > 0)
        else {
            break;
        };
        spent += (dfa.len() + dfa.arcs.len()) as u64 * (1 + bits / 2048);
        if spent > budget.steps {
            return Err(budget.out_of_steps().into());
        }
        let longer = backwards.apply(&counts);
        keep(std::mem::replace(&mut counts, longer))?;
    }
    Ok(counts)
}

pub(crate) fn below(bound: &BigUint, rng: &mut fastrand::Rng) -> BigUint {
    let digits = bound.bits().div_ceil(32);
    loop {
        let drawn = BigUint::new((0..digits).map(|_| rng.u32(..)).collect())
            >> (32 * digits - bound.bits());
        if drawn < *bound {
            return drawn;
        }
    }
}

fn word_of_rank(dfa: &Nfa, counts: &[Vec<Count>], mut rank: BigUint) -> String {
    let (mut state, mut word) = (0, String::new());
    for shorter in counts.iter().rev() {
        for arc in dfa.arcs(state) {
            let (class, each) = (dfa.alphabet.class(arc.letter), &shorter[arc.to as usize].0);
            let all = each * class.len();
            if rank < all {
                word.extend(usize::try_from(&rank / each).ok().and_then(|index| class.nth(index)));
                rank %= each;
                state = arc.to;
                break;
            }
            rank -= all;
        }
    }
    word
}
