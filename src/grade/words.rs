//! The inputs of a test.

use fastrand::Rng;
use indexmap::IndexMap;
use itertools::Itertools;

use crate::Turing;
use crate::turing::Effort;

/// The most short words that are tried, and the longest.
const MOST_SHORT: usize = 1_100;
const LONGEST_SHORT: usize = 12;
/// The length up to which the blocks of accepted words are grown, and the most such words.
const LONGEST_GROWN: usize = 45;
const MOST_GROWN: usize = 40;

/// Every word up to some length.
pub(super) fn short(symbols: &[char]) -> Vec<String> {
    let (mut words, mut length) = (vec![String::new()], 0);
    let count = |length: usize| symbols.len().saturating_pow(length as u32);
    while length == 0 || length < LONGEST_SHORT && words.len() + count(length + 1) <= MOST_SHORT {
        length += 1;
        let longer = std::iter::repeat_n(symbols, length).multi_cartesian_product();
        words.extend(longer.map(String::from_iter));
    }
    words
}

/// Inputs drawn from `turing`, with about `misses` near misses of those that it accepts.
pub(super) fn drawn(
    turing: &Turing,
    symbols: &[char],
    effort: Effort,
    misses: usize,
) -> Vec<String> {
    let drawn = turing.draw_inputs(symbols, effort);
    let mut accepted = in_order(drawn.accepted);
    accepted.extend(grown(&accepted));
    let (mut words, mut rng) = (drawn.others, Rng::with_seed(1936));
    for word in &accepted {
        let word = word.chars().collect_vec();
        words.extend(near_misses(&word, symbols, misses.div_ceil(accepted.len()), &mut rng));
    }
    words.extend(accepted);
    in_order(words)
}

/// Where the last two words with the same order of blocks differ, the difference is added again
/// and again. That goes on from `abc` and `aabbcc` after the search has become too costly.
fn grown(accepted: &[String]) -> Vec<String> {
    let mut families = IndexMap::<String, Vec<Vec<usize>>>::new();
    for word in accepted {
        let (sizes, order) = word.chars().dedup_with_count().unzip();
        families.entry(order).or_default().push(sizes);
    }
    let mut words = Vec::new();
    for (order, family) in &families {
        let [.., shorter, longer] = &family[..] else { continue };
        if shorter == longer || shorter.iter().zip(longer).any(|(a, b)| a > b) {
            continue;
        }
        let word = |times: usize| -> Vec<char> {
            let sizes = shorter.iter().zip(longer).map(|(a, b)| b + times * (b - a));
            order
                .chars()
                .zip(sizes)
                .flat_map(|(symbol, n)| std::iter::repeat_n(symbol, n))
                .collect()
        };
        let longer = (1..).map(word).take_while(|word| word.len() <= LONGEST_GROWN);
        words.extend(longer.map(String::from_iter));
    }
    words.truncate(MOST_GROWN);
    words
}

/// Shortest first, without repeats.
pub(super) fn in_order(mut words: Vec<String>) -> Vec<String> {
    words.sort_by_cached_key(|word| (word.chars().count(), word.clone()));
    words.dedup();
    words
}

/// Up to `count` words that are one slip away from `word`.
pub(super) fn near_misses(
    word: &[char],
    symbols: &[char],
    count: usize,
    rng: &mut Rng,
) -> Vec<String> {
    // Machines go wrong at the ends, and where one block of symbols meets the next.
    let is_seam = |&at: &usize| at == 0 || at == word.len() || word[at - 1] != word[at];
    let seams = (0..=word.len()).filter(is_seam).collect_vec();
    let miss = |_| {
        let at = match rng.u8(..4) {
            0 => rng.usize(..=word.len()),
            1 => rng.usize(..=2) * word.len() / 2,
            _ => seams[rng.usize(..seams.len())],
        };
        let (before, after) = word.split_at(at);
        let (last, first) = (at.saturating_sub(1), after.len().min(1));
        let symbol = [symbols[rng.usize(..symbols.len())]];
        let parts: &[&[char]] = match rng.u8(..12) {
            0 | 1 => &[before, &after[first..]],
            2 => &[&before[..last], after],
            3 | 4 => &[before, &symbol, after],
            5 => &[before, &symbol, &after[first..]],
            6 => &[&before[..last], &symbol, after],
            7 => &[&before[..last], &after[..first], &before[last..], &after[first..]],
            8 => &[before, &after[..first], after],
            9 => &[before],
            10 => &[after, before],
            _ => &[word, &before[..at.min(8)]],
        };
        String::from_iter(parts.concat())
    };
    (0..2 * count).map(miss).unique().take(count).collect()
}

/// `count` words of up to 40 symbols, which are the same on every run.
pub(super) fn random(symbols: &[char], count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1959);
    let mut word = |length| (0..length).filter_map(|_| rng.choice(symbols)).collect();
    (0..count).map(|number| word(1 + number % 40)).collect()
}
