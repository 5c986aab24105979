//! Translates a finite-state machine, by way of a DFA.

use itertools::Itertools;

use super::Language::{self, C, Cpp, Java, Rust};
use super::harness::{exit_unless, word_arguments};
use super::skeleton::{Case, CaseBranch, Skeleton};
use crate::algebra::CharSet;
use crate::formats::Written;
use crate::{Budget, Fsm, Result};

pub(super) fn symbol(language: Language, c: char) -> String {
    match c {
        ' '..='~' if c != '\'' && c != '\\' => format!("'{c}'"),
        _ if language == Rust => format!("'{}'", c.escape_default()),
        _ => format!("0x{:x}", c as u32),
    }
}

/// The test that `variable` is in `class`.
pub(super) fn membership(language: Language, variable: &str, class: &CharSet) -> String {
    let tests = class.ranges().iter().map(|&(low, high)| {
        match (symbol(language, low), symbol(language, high)) {
            (low, high) if language == Rust => {
                if low == high {
                    low
                } else {
                    format!("{low}..={high}")
                }
            }
            (low, high) if low == high => format!("{variable} == {low}"),
            (low, high) if class.ranges().len() == 1 => {
                format!("{variable} >= {low} && {variable} <= {high}")
            }
            (low, high) => format!("({variable} >= {low} && {variable} <= {high})"),
        }
    });
    match (language, class.single(), tests.collect_vec()) {
        (_, _, none) if none.is_empty() => "false".into(),
        (Rust, None, patterns) => format!("matches!({variable}, {})", patterns.join(" | ")),
        (Rust, Some(_), only) => format!("{variable} == {}", only[0]),
        // Brackets round each few keep a long class within the compilers' limits on depth.
        (_, _, tests) if tests.len() > 40 => {
            tests.chunks(32).map(|some| format!("({})", some.join(" || "))).join(" || ")
        }
        (_, _, tests) => tests.join(" || "),
    }
}

/// Ranges of a class that is tested in place. Java limits a method's size.
const LONGEST_INLINE: usize = 12;

/// Adds a function that tests for `class`, and gives its name.
fn helper(skeleton: &mut Skeleton, class: &CharSet) -> String {
    let (name, test) =
        (skeleton.names.claim("in_class"), membership(skeleton.language, "c", class));
    skeleton.support += &match skeleton.language {
        C | Cpp => format!("static bool {name}(long c) {{ return {test}; }}\n"),
        Java => format!("static boolean {name}(int c) {{ return {test}; }}\n"),
        Rust => format!("fn {name}(c: char) -> bool {{ {test} }}\n"),
    };
    name
}

/// How a function takes a word.
pub(super) fn word_parameter(language: Language, word: &str, length: &str) -> String {
    match language {
        C => format!("const uint_least32_t {word}[], size_t {length}"),
        Cpp => format!("std::u32string_view {word}"),
        Java => format!("String {word}"),
        Rust => format!("{word}: &str"),
    }
}

impl Fsm {
    /// A function that says whether it accepts a word. With `inputs`, there is also a `main` that
    /// exits with 0 if it accepts them all. A machine that is not deterministic is minimized first.
    ///
    /// # Errors
    ///
    /// When the DFA needs more states than the budget allows.
    pub fn translate(
        &self,
        language: Language,
        inputs: &[impl AsRef<str>],
        budget: Budget,
    ) -> Result<Written> {
        let minimal = (!self.is_deterministic()).then(|| self.minimize(budget)).transpose()?;
        let dfa = &minimal.as_ref().unwrap_or(self).nfa;
        let mut skeleton = Skeleton::new(
            language,
            self.name(),
            "Returns whether the word, a sequence of code points, is accepted.",
        );
        let [word, length, at, c] =
            ["word", "length", "at", "c"].map(|name| skeleton.names.claim(name));
        let mut helpers = rustc_hash::FxHashMap::default();
        let mut states = indexmap::IndexSet::from([dfa.starts[0]]);
        while let Some(&state) = states.get_index(skeleton.cases.len()) {
            let end =
                if language == Rust { format!("{c}.is_none()") } else { format!("{c} == -1") };
            let mut branches =
                Vec::from_iter(dfa.is_final(state).then(|| CaseBranch::new(Some(end), None)));
            for (to, letters) in dfa
                .arcs(state)
                .iter()
                .map(|arc| (arc.to, arc.letter))
                .into_group_map()
                .into_iter()
                .sorted()
            {
                let class = dfa.alphabet.union(&letters);
                let test = match class.ranges().len() {
                    ..=LONGEST_INLINE => membership(language, &c, &class),
                    _ => format!(
                        "{}({c})",
                        helpers
                            .entry(class.clone())
                            .or_insert_with(|| helper(&mut skeleton, &class))
                    ),
                };
                let test =
                    if language == Rust { format!("{c}.is_some_and(|{c}| {test})") } else { test };
                branches.push(CaseBranch::new(Some(test), Some(states.insert_full(to).0)));
            }
            skeleton.cases.push(Case {
                name: dfa.name(state).into(),
                comment: String::new(),
                branches,
            });
        }
        skeleton.parameters = vec![word_parameter(language, &word, &length)];
        let (prologue, next) = match language {
            C => (
                format!("size_t {at} = 0;"),
                format!("const long {c} = {at} < {length} ? (long){word}[{at}++] : -1;"),
            ),
            Cpp => (
                format!("std::size_t {at} = 0;"),
                format!("const long {c} = {at} < {word}.size() ? long({word}[{at}++]) : -1;"),
            ),
            Java => (
                format!("var {at} = {word}.codePoints().iterator();"),
                format!("final int {c} = {at}.hasNext() ? {at}.nextInt() : -1;"),
            ),
            Rust => (format!("let mut {at} = {word}.chars();"), format!("let {c} = {at}.next();")),
        };
        (skeleton.prologue, skeleton.each_turn) = (vec![prologue], vec![next]);
        if skeleton.cases[0].branches.is_empty() {
            skeleton.each_turn.push(match language {
                C | Cpp => format!("(void){c};"),
                Java => String::new(),
                Rust => format!("let _ = {c};"),
            });
        }
        let call = |input: &str| {
            exit_unless(
                language,
                &format!("{}({})", skeleton.function, word_arguments(language, input)),
            )
        };
        skeleton.main = inputs.iter().map(|input| call(input.as_ref())).collect();
        Ok(skeleton.write().into())
    }
}
