//! Puts one SMT-LIB query to a solver's process.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use crate::{Error, Result, process};

/// Which solver proves the goals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// z3 and then cvc5, as far as they are on `PATH`.
    #[default]
    Auto,
    /// z3.
    Z3,
    /// cvc5.
    Cvc5,
    /// Testing alone, which can refute but never prove.
    None,
}

pub(super) struct Engine {
    pub name: &'static str,
    path: PathBuf,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Unsat,
    Sat,
    /// The solver says that it does not know, and may have a model to try.
    GaveUp,
    /// It ran out of time, died or talked nonsense.
    Silent,
}

impl Solver {
    pub(super) fn engines(self) -> Result<Vec<Engine>> {
        let names: &[_] = match self {
            Self::Auto => &["z3", "cvc5"],
            Self::Z3 => &["z3"],
            Self::Cvc5 => &["cvc5"],
            Self::None => &[],
        };
        match names
            .iter()
            .filter_map(|&name| Some(Engine { name, path: which::which(name).ok()? }))
            .collect::<Vec<_>>()
        {
            none if none.is_empty() && names.len() == 1 => Err(Error::Invalid(format!(
                "{0} is not on PATH; install it, as with `apt install {0}`",
                names[0]
            ))),
            found => Ok(found),
        }
    }
}

impl Engine {
    fn ask(&self, script: &str, time: Duration) -> Option<String> {
        // Its own limit ends it even if this process is killed first.
        let seconds = time.as_secs() + 2;
        let mut command = Command::new(&self.path);
        match self.name {
            "z3" => command.args(["-smt2", "-in", "-memory:2048", &format!("-T:{seconds}")]),
            _ => command.args([
                "--lang=smt2",
                "--full-saturate-quant",
                &format!("--tlimit={seconds}000"),
            ]),
        };
        String::from_utf8(process::output(&mut command, script.as_bytes(), time, 8 << 20).ok()?)
            .ok()
    }

    /// Only the bare word, from a process that ended well, counts as an answer.
    pub fn check(&self, query: &str, time: Duration) -> Answer {
        match self.ask(&format!("{query}(check-sat)\n"), time).as_deref().map(str::trim) {
            Some("unsat") => Answer::Unsat,
            Some("sat") => Answer::Sat,
            Some("unknown") => Answer::GaveUp,
            _ => Answer::Silent,
        }
    }

    /// The values of the integer `terms` in a model, or in the solver's best guess at one.
    pub fn model(&self, query: &str, terms: &[String], time: Duration) -> Option<Vec<i64>> {
        let names = (0..terms.len()).map(|at| format!("m{at} ")).collect::<String>();
        let named = terms
            .iter()
            .enumerate()
            .map(|(at, term)| format!("(declare-const m{at} Int)\n(assert (= m{at} {term}))\n"));
        let reply = self.ask(
            &format!("{query}{}(check-sat)\n(get-value ({names}))\n", String::from_iter(named)),
            time,
        )?;
        let values = reply.split("(m").skip(1).map(|pair| {
            let value = pair.split_once(char::is_whitespace)?.1;
            value.replace(|c: char| c.is_whitespace() || c == '(' || c == ')', "").parse().ok()
        });
        values.collect::<Option<Vec<_>>>().filter(|values| values.len() == terms.len())
    }

    /// Whether it gets two easy questions right, one each way.
    pub fn is_sane(&self, time: Duration) -> bool {
        let query = |bound| {
            format!(
                "(set-logic ALL)\n(declare-const x Int)\n(assert (and (< 1 x) (< x {bound})))\n"
            )
        };
        self.check(&query(2), time) == Answer::Unsat && self.check(&query(3), time) == Answer::Sat
    }
}
