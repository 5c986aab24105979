//! Puts one SMT-LIB query to a solver's process.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use super::pool::{PREAMBLE, SolverPool};
use crate::error::clipped;
use crate::host::process;
use crate::{Error, Result};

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
    /// Absent if it does not answer until its input has ended, as some wrappers do not.
    pool: Option<SolverPool>,
}

#[derive(PartialEq)]
pub(super) enum SolverAnswer {
    Unsat,
    Sat,
    /// The solver says that it does not know, and may have a model to try.
    GaveUp,
    OutOfTime,
    /// It died or talked nonsense, as the text says.
    Failed(String),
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
            .filter_map(|&name| Some(Engine::new(name, process::find(name)?)))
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

impl SolverAnswer {
    /// Only the bare word counts as an answer.
    fn of(reply: io::Result<String>) -> Self {
        match reply.as_deref().map(str::trim) {
            Ok("unsat") => Self::Unsat,
            Ok("sat") => Self::Sat,
            Ok("unknown") => Self::GaveUp,
            Ok("timeout") => Self::OutOfTime,
            Ok(other) => Self::Failed(format!("it answered {:?}", clipped(other, 80))),
            Err(error) if error.kind() == io::ErrorKind::TimedOut => Self::OutOfTime,
            Err(error) => Self::Failed(error.to_string()),
        }
    }
}

impl Engine {
    fn new(name: &'static str, path: PathBuf) -> Self {
        Self { name, pool: Some(SolverPool::new(name, path.clone())), path }
    }

    /// All that a new process replies to `script`, if it ends well.
    pub fn ask(&self, script: &str, time: Duration) -> io::Result<String> {
        // Its own limit ends it even if this process is killed first.
        let seconds = time.as_secs() + 2;
        let (z3_limit, cvc5_limit) = (format!("-T:{seconds}"), format!("--tlimit={seconds}000"));
        let arguments: &[&str] = match self.name {
            "z3" => &["-smt2", "-in", "-memory:2048", &z3_limit],
            _ => &["--lang=smt2", "--full-saturate-quant", &cvc5_limit],
        };
        let reply = process::output(&self.path, arguments, script.as_bytes(), time, 8 << 20)?;
        Ok(String::from_utf8_lossy(&reply).into())
    }

    /// Asks a new process, whose answer depends on nothing but the query.
    pub fn check(&self, query: &str, time: Duration) -> SolverAnswer {
        SolverAnswer::of(self.ask(&format!("{query}(check-sat)\n"), time))
    }

    /// Asks a process that keeps running, if there can be one, for at most `time` of what is `left`.
    pub fn check_quickly(
        &self,
        query: &str,
        time: Duration,
        left: Duration,
    ) -> Option<SolverAnswer> {
        Some(SolverAnswer::of(self.pool.as_ref()?.check(query, time.min(left), left)))
    }

    /// The values of the integer `terms` in a model, or in the solver's best guess at one.
    pub fn model(&self, query: &str, terms: &[String], time: Duration) -> Option<Vec<i64>> {
        let names = (0..terms.len()).map(|at| format!("m{at} ")).collect::<String>();
        let named = terms
            .iter()
            .enumerate()
            .map(|(at, term)| format!("(declare-const m{at} Int)\n(assert (= m{at} {term}))\n"));
        let reply = self
            .ask(
                &format!("{query}{}(check-sat)\n(get-value ({names}))\n", String::from_iter(named)),
                time,
            )
            .ok()?;
        let values = reply.split("(m").skip(1).map(|pair| {
            let value = pair.split_once(char::is_whitespace)?.1;
            value.replace(|c: char| c.is_whitespace() || c == '(' || c == ')', "").parse().ok()
        });
        values.collect::<Option<Vec<_>>>().filter(|values| values.len() == terms.len())
    }

    /// What goes wrong when it is asked two easy questions, one each way.
    pub fn defect(&mut self, time: Duration) -> Option<String> {
        let questions = [(2, SolverAnswer::Unsat), (3, SolverAnswer::Sat)].map(|(bound, right)| {
            let claim = format!("(assert (and (< 1 x) (< x {bound})))");
            (format!("{PREAMBLE}(declare-const x Int)\n{claim}\n"), right)
        });
        if questions.iter().all(|(query, right)| {
            self.check_quickly(query, time / 2, time / 2).as_ref() == Some(right)
        }) {
            return None;
        }
        self.pool = None;
        questions.into_iter().find_map(|(query, right)| match self.check(&query, time) {
            answer if answer == right => None,
            SolverAnswer::Failed(cause) => Some(cause),
            SolverAnswer::OutOfTime => Some("it did not answer in time".into()),
            _ => Some("its answer was wrong".into()),
        })
    }
}
