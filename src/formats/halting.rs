//! Which halting states accept. Formats with no final states of their own say it by a name.

use itertools::Itertools;

use super::context::Context;
use crate::Diagnostic;
use crate::error::clipped;

const REFUSALS: &str = "no not non rej fail fails failed failure false err error invalid incorrect \
                        wrong bad deny denied refuse refused decline declined trap dead crash";
const ASSENTS: &str = "yes acc accept accepts accepted accepting ok true valid success";

/// The words of a name, in lower case, without the `q` or `halt` that only marks a state.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in name.chars() {
        if c.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(if c.is_alphabetic() { c } else { ' ' }.to_lowercase());
        last = c;
    }
    let bare =
        spaced.split(' ').map(|word| word.trim_start_matches('q').trim_start_matches("halt"));
    bare.filter(|word| !["", "state"].contains(word)).map(String::from).collect()
}

fn has_one_of(list: &str, words: &[String]) -> bool {
    list.split(' ').any(|listed| words.iter().any(|word| word == listed))
}

/// Whether the name says "accept" in so many words.
pub(super) fn says_yes(name: &str) -> bool {
    matches!(&words(name)[..], word @ [_] if has_one_of(ASSENTS, word))
}

/// The accepting ones among all of a machine's `halting` states. Where that is a guess, it warns.
pub(super) fn accepting<'a>(
    halting: &[&'a str],
    file: &str,
    context: &mut Context,
) -> Vec<&'a str> {
    // `qr` and `qn` are refusals only beside `qa` and `qy`.
    let has_initials =
        halting.iter().any(|name| matches!(&words(name)[..], [w] if w == "a" || w == "y"));
    let mut finals = Vec::new();
    for &name in halting {
        let (words, lower) = (words(name), name.to_lowercase());
        let is_initial = has_initials && words.len() == 1 && has_one_of("r n", &words);
        let is_negated = ["notacc", "nonacc", "noacc", "unacc"].iter().any(|no| lower.contains(no));
        if lower.contains("reject") || is_negated {
            continue;
        }
        if !is_initial && !has_one_of(REFUSALS, &words) {
            finals.push(name);
        } else if words.len() > 1 || is_initial {
            context.warn(|| {
                Diagnostic::new(
                    file,
                    format!("halting in {} counts as rejecting, by its name", clipped(name, 40)),
                )
                .advise("name the state `accept` or `reject` to leave no doubt")
            });
        }
    }
    if finals.len() > 1 && !finals.iter().all(|name| has_one_of(ASSENTS, &words(name))) {
        context.warn(|| {
            let names = clipped(&finals.iter().join(", "), 100);
            Diagnostic::new(file, format!("halting in any of {names} counts as accepting"))
                .advise("if one of them means no, put `reject` in its name")
        });
    }
    finals
}
