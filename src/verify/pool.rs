//! Solvers that keep running between queries, since most queries take less time than a start.
//!
//! Each query has a scope of its own, and its reply ends with a number that is used only once. What
//! a solver was asked before can change its models, so none is taken from here.

use std::io;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::host::Dialogue;

/// How every query begins. A solver that keeps running takes it only once.
pub(super) const PREAMBLE: &str = "(set-option :produce-models true)\n(set-logic ALL)\n";
/// The longest wait for a solver to start, and for one answer.
const LONGEST: Duration = Duration::from_secs(5);

pub(super) struct SolverPool {
    path: PathBuf,
    arguments: &'static [&'static str],
    idle: Mutex<Vec<Dialogue>>,
    asked: AtomicU64,
}

impl SolverPool {
    pub fn new(name: &str, path: PathBuf) -> Self {
        // Its own limit ends a query even if this process is killed first.
        let arguments: &[&str] = match name {
            "z3" => &["-smt2", "-in", "-memory:2048", "-t:7000"],
            _ => &["--lang=smt2", "--incremental", "--full-saturate-quant", "--tlimit-per=7000"],
        };
        Self { path, arguments, idle: Mutex::default(), asked: AtomicU64::new(0) }
    }

    /// The reply to `(check-sat)` after `query`. A start may take `patience` besides.
    pub fn check(&self, query: &str, time: Duration, patience: Duration) -> io::Result<String> {
        let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
        let mut solver = match idle {
            Some(solver) => solver,
            None => {
                let mut solver = Dialogue::start(&self.path, self.arguments)?;
                self.ask(&mut solver, &format!("{PREAMBLE}(push 1)\n(pop 1)\n"), patience)?;
                solver
            }
        };
        let body = query.strip_prefix(PREAMBLE).unwrap_or(query);
        let reply =
            self.ask(&mut solver, &format!("(push 1)\n{body}(check-sat)\n(pop 1)\n"), time)?;
        // After anything else, its scopes may be out of step with ours.
        if let ("sat" | "unsat" | "unknown", Ok(mut idle)) = (reply.trim(), self.idle.lock()) {
            idle.push(solver);
        }
        Ok(reply)
    }

    fn ask(&self, solver: &mut Dialogue, script: &str, time: Duration) -> io::Result<String> {
        let end = format!("end {}", self.asked.fetch_add(1, Ordering::Relaxed));
        let is_end = |line: &str| line.trim().trim_matches('"') == end;
        solver.ask(format!("{script}(echo \"{end}\")\n"), is_end, time.min(LONGEST))
    }
}
