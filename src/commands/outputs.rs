//! The constructions on Mealy and Moore machines: `compose`, and their part of `minimize`.

use serde::{Deserialize, Serialize};

use super::operate::{Unary, deliver};
use super::options::{StateLimit, Steps};
use super::session::{Session, of_kind};
use super::status::Status;
use crate::host::Stopwatch;
use crate::working::Working;
use crate::{Error, Fsm, Result, Transducer};

/// Gives the output of one Mealy or Moore machine to another.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Compose {
    /// The machine that reads the input
    #[cfg_attr(feature = "cli", arg(value_name = "A"))]
    pub left: String,
    /// The machine that reads the output of A
    #[cfg_attr(feature = "cli", arg(value_name = "B"))]
    pub right: String,
    /// The working.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub steps: Steps,
    /// The budget.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub states: StateLimit,
}

impl Compose {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let left: Transducer = session.load_as(&self.left)?;
        let right: Transducer = session.load_as(&self.right)?;
        let stopwatch = Stopwatch::start();
        let result = left.compose(&right, self.states.budget())?;
        let seconds = stopwatch.seconds();
        if result.moves().next().is_none() && left.moves().next().is_some() {
            session
                .warn("the result has no move; B must read what A writes, so check their order")?;
        }
        deliver(&result.into(), seconds, self.steps, || Working::compose(&left, &right), session)
    }
}

pub(super) fn minimize(of: &Unary, session: &mut Session) -> Result<Status> {
    let machine = session.load(&of.machine)?;
    if machine.as_transducer().is_none() {
        let why = "no algorithm finds the smallest grammar or pushdown automaton";
        return of.answer_for(machine, session, Fsm::minimize, Working::minimize, why);
    }
    if of.construction.complete {
        return Err(Error::Invalid("--complete is for finite automata alone".into()));
    }
    let (machine, stopwatch): (Transducer, _) =
        (of_kind(&of.machine, machine)?, Stopwatch::start());
    let (minimal, working) = (machine.minimize()?, || Working::minimize_transducer(&machine));
    deliver(&minimal.into(), stopwatch.seconds(), of.construction.steps, working, session)
}
