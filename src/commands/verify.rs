//! `verify`.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::export::refuse_machine_forms;
use super::findings::{Finding, Inferred, Proof};
use super::parts::Part;
use super::session::Session;
use super::status::Status;
use crate::verify::{Inference, Solver, Verdict, Verifier};
use crate::{Error, Program, Result};

/// Checks a code matrix against its conditions.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Verify {
    /// The code matrix
    #[cfg_attr(feature = "cli", arg(value_name = "FILE"))]
    pub machine: String,
    /// Which solver proves the goals; with none they are only tested (default: auto)
    #[cfg_attr(feature = "cli", arg(long))]
    pub solver: Option<Solver>,
    /// The time for testing each goal, and for proving it (default: 20)
    #[cfg_attr(feature = "cli", arg(long, value_name = "SECONDS"))]
    pub timeout: Option<f64>,
    /// Exit with 1 unless the verdict is total
    #[cfg_attr(feature = "cli", arg(long))]
    pub total: bool,
    /// Find the conditions and measures that are missing; -o FILE.mc writes the program with them
    #[cfg_attr(feature = "cli", arg(long))]
    pub infer: bool,
    /// Also prove that every value fits in 64 bits
    #[cfg_attr(feature = "cli", arg(long))]
    pub overflow: bool,
    /// Keep the solver's queries in DIR
    #[cfg_attr(feature = "cli", arg(long, value_name = "DIR"))]
    pub smt: Option<PathBuf>,
}

impl Verify {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let verifier = self.verifier()?;
        let writes_program =
            session.options.extension().is_some_and(|end| end.eq_ignore_ascii_case("mc"));
        if !writes_program {
            refuse_machine_forms(session.options)?;
        }
        let program: Program = session.load_as(&self.machine)?;
        let (report, inferred) = match self.infer {
            true => {
                let Inference { text, found, report } = verifier.infer(&program)?;
                (report, Some(Inferred { found, text }))
            }
            false => (verifier.verify(&program)?, None),
        };
        report.warnings.iter().try_for_each(|warning| session.warn(warning))?;
        let (advice, is_total) = (report.advice.clone(), report.verdict == Verdict::Total);
        let document = inferred.as_ref().filter(|_| writes_program).map(|found| found.text.clone());
        let proof = Proof { report, inferred };
        let (status, finding) = (proof.status(), Finding::Proof(Box::new(proof)));
        match document {
            Some(text) => {
                session.give(Part::Aside(finding))?;
                session.document(text)?;
            }
            None => session.finding(finding)?,
        }
        if let Some(advice) = advice {
            session.note(advice)?;
        }
        Ok(if self.total && !is_total { Status::No } else { status })
    }

    fn verifier(&self) -> Result<Verifier> {
        let mut verifier = Verifier::new().with_solver(self.solver.unwrap_or(Solver::Auto));
        if let Some(seconds) = self.timeout {
            let wrong =
                |_| Error::Invalid(format!("--timeout takes a number of seconds, not {seconds}"));
            verifier = verifier.with_timeout(Duration::try_from_secs_f64(seconds).map_err(wrong)?);
        }
        if self.overflow {
            verifier = verifier.with_overflow_goals();
        }
        if let Some(folder) = &self.smt {
            verifier = verifier.with_queries_in(folder);
        }
        Ok(verifier)
    }
}
