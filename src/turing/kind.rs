//! A Turing machine as one of the kinds.

use itertools::Itertools;

use super::{Rule, Stretch, Tape, Turing};
use crate::algebra::{CharSet, Regex, Shape};
use crate::machine::{Cell, Doubt, Keys, Kind, REACH, Snapshot, Strip, Trial, Trials, View};
use crate::text::{count, first_few, quote, visible};
use crate::{Budget, Machine, Outcome, Result, Run, StateId, limits};

impl Kind for Turing {
    fn noun(&self) -> &'static str {
        "a Turing machine"
    }

    fn labels(&self) -> Machine<String> {
        self.machine.labels()
    }

    fn captions(&self) -> Option<Machine<String>> {
        Some(self.machine.map_cells(|_, rules| {
            let line = |term: &Regex<Rule>| match term.shape() {
                Shape::Atom(rule) => rule.caption(self.blank()),
                _ => term.label(),
            };
            rules.terms().into_iter().map(line).join("\n")
        }))
    }

    fn trial<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trial<'a>> {
        Ok(shown(input, self.run(input, budget)))
    }

    fn trials<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trials<'a>> {
        let first = self.trial(input, budget)?;
        if !first.run.is_success() {
            return Ok(Box::new(std::iter::once(first)));
        }
        let runs = self.computations(input, budget).filter(|run| run.outcome != Outcome::Failure);
        Ok(Box::new(runs.map(move |run| shown(input, run))))
    }

    fn default_input(&self) -> Option<&str> {
        self.default_input().or(Some(""))
    }

    fn symbols(&self) -> CharSet {
        let read = self.quintuples().filter_map(|(_, rule, _)| rule.symbols()).flatten();
        read.chain([self.blank()]).chain(self.setup.aliases.iter().copied()).collect()
    }

    fn state_count(&self) -> usize {
        self.machine.written_states().len()
    }

    fn state_name(&self, state: StateId) -> String {
        self.machine.state_name(state).into()
    }

    fn paths(&self, view: View) -> Result<Machine<String>> {
        self.live_machine().paths(view, Cell::label)
    }

    fn nondeterminism(&self) -> Option<String> {
        let (state, [a, b]) = self.choice()?;
        Some(format!("state {} has a choice of `{a}` and `{b}`", self.machine.state_name(state)))
    }

    fn doubts(&self) -> Vec<Doubt> {
        let sources = self.quintuples().map(|(from, _, _)| from).dedup();
        let halted = sources.filter(|&state| self.machine.is_final(state));
        let mut doubts = Vec::new();
        if let Some(states) = first_few(halted.map(|state| self.machine.state_name(state))) {
            doubts.push(Doubt::new(
                format!("the rules that leave the final state {states} are never taken"),
                "entering a final state halts the machine",
            ));
        }
        doubts.extend(self.machine.doubts());
        doubts
    }
}

fn shown(input: &str, run: Run<Vec<Tape>>) -> Trial<'_> {
    let scanned = run.data.iter().map(|tape| format!("{:?}", tape.scanned())).join(", ");
    let mut trial =
        Trial::new(input, run, Tapes).failing_because(|| format!("no rule reads {scanned}"));
    trial.keys = Keys::default().with("input", input);
    if let Some(repeat) = trial.run.outcome.repeat() {
        trial.cause = Some(repeat.to_string());
        trial.keys = trial.keys.with("never_halts", repeat);
    }
    trial
}

struct Tapes(Vec<Tape>);

impl Tapes {
    fn named(&self) -> impl Iterator<Item = (String, &Tape)> {
        let name =
            |number| if self.0.len() == 1 { "tape".into() } else { format!("tape {number}") };
        (1..).map(name).zip(&self.0)
    }
}

/// The squares within `reach` of the head, of which `margin` at each end may be outer blanks.
fn around_head(name: &str, tape: &Tape, reach: i64, margin: i64) -> Strip {
    let head = tape.head();
    let marked = Some(tape.extent()).filter(|extent| !extent.is_empty()).unwrap_or(head..head);
    let first = (marked.start.min(head) - margin).max(head - reach);
    let end = (marked.end.max(head + 1) + margin).min(head + reach);
    let mut strip = Strip::new(name, (first..end).map(|square| tape.get(square))).with_head(head);
    (strip.first, strip.more) = (first, [marked.start < first, marked.end > end]);
    strip
}

/// A long tape is given as stretches, unless they show little more of it than its first symbols do.
fn in_a_line(tape: &Tape) -> String {
    const WIDTH: usize = 200;
    let length = tape.length();
    if length <= WIDTH as u64 {
        return quote(&tape.to_string());
    }
    let (mut parts, mut width, mut covered) = (Vec::new(), 0, 0);
    for stretch in tape.stretches() {
        let part = visible(&stretch.to_string());
        width += part.chars().count() + 1;
        if width > WIDTH && !parts.is_empty() {
            break;
        }
        covered += stretch.squares();
        parts.push(part);
    }
    match parts.join(" ") {
        whole if covered == length => whole,
        start if covered > 4 * WIDTH as u64 || tape.is_abbreviated() => {
            format!("{start} … ({length} symbols)")
        }
        _ => quote(&tape.to_string()),
    }
}

impl Snapshot for Tapes {
    fn strips(&self) -> Vec<Strip> {
        self.named().map(|(name, tape)| around_head(&name, tape, REACH as i64, 1)).collect()
    }

    fn row(&self) -> Vec<(String, String)> {
        let text = |tape| visible(&around_head("", tape, 2 * REACH as i64, 0).to_string());
        self.named().map(|(name, tape)| (name, text(tape))).collect()
    }

    fn keys(&self) -> Keys {
        let tapes = || self.0.iter();
        let keys = Keys::default()
            .with("tapes", tapes().map(Tape::to_string).collect_vec())
            .with("marks", tapes().map(Tape::exact_marks).sum::<u64>())
            .with("heads", tapes().map(Tape::head).collect_vec())
            .with("offsets", tapes().map(|tape| tape.extent().start).collect_vec());
        if !tapes().any(Tape::is_abbreviated) {
            return keys;
        }
        keys.with("runs", tapes().map(|tape| tape.stretches().collect_vec()).collect_vec())
    }

    /// The first tape, in a form that does not depend on the blank.
    fn output(&self) -> Option<String> {
        let tape = self.0.first()?;
        if tape.length() <= limits::SPELLED_SQUARES {
            return Some(tape.to_string().replace(tape.blank, "□"));
        }
        let neutral = |stretch: Stretch| Stretch {
            symbols: stretch.symbols.replace(tape.blank, "□"),
            ..stretch
        };
        Some(tape.stretches().map(neutral).join(" "))
    }

    fn results(&self, _: Outcome) -> Vec<String> {
        let line = |(name, tape): (String, &Tape)| {
            format!("  {name}: {} ({})", in_a_line(tape), count(tape.exact_marks(), "mark"))
        };
        self.named().map(line).collect()
    }
}
