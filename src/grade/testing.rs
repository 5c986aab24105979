//! Machines that cannot be compared exactly are tested.

use std::borrow::Cow;

use indexmap::IndexMap;
use itertools::Itertools;

use super::subject::{Answer, Runs, Subject};
use super::{Grade, Settings, Verdict, shown, symbols, words};
use crate::turing::Effort;
use crate::{AnyMachine, Budget, Error, Exhausted, Repeat, Result};

/// The reference is explored once, and so it can have more work than each submission.
const FOR_REFERENCE: Effort = Effort { work: 80_000, steps: 10_000, accepted: 4, period: 1 };
const FOR_SUBMISSION: Effort = Effort { work: 10_000, steps: 10_000, accepted: 2, period: 4 };
const FOR_STRANGE_SYMBOLS: Effort = Effort { work: 1_000, steps: 1_000, accepted: 2, period: 64 };
/// Near misses of the accepted inputs of the reference, and of a submission.
const REFERENCE_MISSES: usize = 1_500;
const SUBMISSION_MISSES: usize = 200;
/// Runs that may exhaust their budget before a submission is given up.
const MOST_UNDECIDED: usize = 200;

#[derive(Debug)]
pub(super) struct Test {
    reference: Subject<'static>,
    /// What the reference does on the inputs that every submission gets.
    pub cases: IndexMap<String, Answer>,
    /// The symbols of the inputs; `None` if the inputs were given.
    symbols: Option<Vec<char>>,
    is_guessed: bool,
    pub compares_tapes: bool,
    budget: Budget,
}

fn is_accepted(answer: &Answer) -> bool {
    matches!(answer, Ok(Some(_)))
}

/// The short words over `symbols`, and the inputs that are drawn from `reference`.
fn cases_over(reference: &Subject, symbols: &[char], budget: Budget) -> IndexMap<String, Answer> {
    // A right submission may be several times slower than the reference.
    let effort = Effort { steps: budget.steps / 10, ..FOR_REFERENCE };
    let mut inputs = reference.drawn(symbols, effort, REFERENCE_MISSES);
    inputs.extend(words::short(symbols));
    let mut runs = reference.runs(budget);
    words::in_order(inputs).into_iter().map(|input| (input.clone(), runs.answer(&input))).collect()
}

/// Input symbols for `reference`, with the cases over them.
fn guess(reference: &Subject, budget: Budget) -> (Vec<char>, IndexMap<String, Answer>) {
    let mut symbols = reference.input.clone();
    // With one named symbol, a wildcard is how a machine says "the other one".
    if symbols.len() < 2 && reference.has_wildcard() {
        let mut wider = symbols.clone();
        while wider.len() < 2 {
            let taken = [&wider[..], &reference.named, reference.blank().as_slice()].concat();
            wider.push(symbols::fresh(&taken));
        }
        wider.sort_unstable();
        let cases = cases_over(reference, &wider, budget);
        let is_new = |symbol| !symbols.contains(&symbol);
        if cases.iter().any(|(input, answer)| is_accepted(answer) && input.contains(is_new)) {
            return (wider, cases);
        }
    }
    if reference.named.is_empty() {
        symbols.push(symbols::fresh(reference.blank().as_slice()));
    }
    let mut cases = cases_over(reference, &symbols, budget);
    // What looked like a mark must be input too, if nothing is accepted without it.
    let is_barren = symbols.is_empty() || !cases.values().any(is_accepted);
    if is_barren && symbols.len() < reference.named.len() {
        symbols.clone_from(&reference.named);
        cases = cases_over(reference, &symbols, budget);
    }
    (symbols, cases)
}

impl Test {
    pub fn new(reference: AnyMachine, settings: &Settings) -> Result<Self> {
        let reference = Subject::new(Cow::Owned(reference));
        let budget = settings.budget;
        let (symbols, cases) = if let Some(inputs) = &settings.inputs {
            let mut runs = reference.runs(budget);
            (None, inputs.iter().map(|input| (input.clone(), runs.in_full(input))).collect())
        } else if let Some(given) = &settings.alphabet {
            let symbols = given.chars().sorted().dedup().collect_vec();
            let cases = cases_over(&reference, &symbols, budget);
            (Some(symbols), cases)
        } else {
            let (symbols, cases) = guess(&reference, budget);
            (Some(symbols), cases)
        };
        if cases.values().all(Result::is_err) {
            return Err(Error::Invalid("the reference halts on none of the inputs; give others with --inputs, or raise --max-steps".into()));
        }
        let only_computes = cases.values().flatten().all(Option::is_some);
        Ok(Self {
            compares_tapes: settings.tapes || only_computes,
            is_guessed: settings.inputs.is_none() && settings.alphabet.is_none(),
            reference,
            cases,
            symbols,
            budget,
        })
    }

    pub fn judge(&self, submission: &Subject) -> Grade {
        let mut examination = Examination {
            runs: submission.runs(self.budget),
            compares_tapes: self.compares_tapes,
            undecided: None,
            other_tape: None,
        };
        let mut wrong =
            self.cases.iter().find_map(|(input, wanted)| examination.fault(input, wanted));
        if let (None, Some(symbols)) = (&wrong, &self.symbols) {
            let effort = Effort { steps: self.budget.steps / 10, ..FOR_SUBMISSION };
            let mut symbols = symbols.clone();
            // A reference that names no symbol leaves them to the submission.
            if self.is_guessed && self.reference.named.is_empty() {
                symbols = symbols.into_iter().chain(submission.input.clone()).unique().collect();
            }
            let own = submission.drawn(&symbols, effort, SUBMISSION_MISSES);
            let mut reference = self.reference.runs(self.budget);
            let mut new = own.iter().filter(|&input| !self.cases.contains_key(input));
            wrong = new.find_map(|input| examination.fault(input, &reference.answer(input)));
        }
        let mut grade = match (wrong, examination.undecided) {
            (Some(wrong), _) => {
                return Grade { message: format!("in the test, {}", wrong.message), ..wrong };
            }
            (None, Some(undecided)) => undecided,
            (None, None) => self.passed(examination.other_tape),
        };
        grade.warnings.extend(self.on_strange_symbols(submission));
        grade
    }

    /// The grade of a submission that agreed everywhere.
    fn passed(&self, other_tape: Option<String>) -> Grade {
        let halting = self.cases.values().flatten().count();
        let accepted = self.cases.iter().filter(|case| is_accepted(case.1)).collect_vec();
        let over = match &self.symbols {
            Some(symbols) => format!(" over {:?}", String::from_iter(symbols)),
            None => String::new(),
        };
        let Some(longest) = accepted.iter().map(|case| case.0.chars().count()).max() else {
            let message = format!(
                "the reference accepts none of the {halting} inputs{over}, so the test shows \
                 nothing; give some that it accepts with --inputs"
            );
            return Grade::new(Verdict::Undecided, message);
        };
        let has_tapes = self.reference.turing().is_some();
        let compared =
            if self.compares_tapes && has_tapes { "verdict and tape" } else { "verdict" };
        let mut message = format!(
            "it has the reference's {compared} on {halting} inputs{over} ({} accepted, up to \
             length {longest})",
            accepted.len()
        );
        if self.symbols.is_some() && has_tapes {
            message += " and on more drawn from its own rules";
        }
        if halting < self.cases.len() {
            let left_out = self.cases.len() - halting;
            message +=
                &format!(", without {left_out} on which the reference does not halt in time");
        }
        message += "; this was a test, not a proof";
        if let Some(input) = other_tape {
            message += &format!("; on {input} it leaves another tape, which --tapes would count");
        }
        Grade::new(Verdict::Correct, message)
    }

    /// A difference on a symbol that the reference never names. That may or may not be an input.
    fn on_strange_symbols(&self, submission: &Subject) -> Option<String> {
        let tested = self.symbols.as_ref().filter(|_| self.is_guessed)?;
        let machines = [submission, &self.reference];
        let blanks = [submission.blank()?, self.reference.blank()?];
        let known = [tested, &self.reference.named, &blanks[..]].concat();
        let mut strange = submission.input.clone();
        strange.retain(|symbol| !known.contains(symbol));
        if machines.iter().any(|machine| machine.has_wildcard()) {
            strange.push(symbols::fresh(&[&known[..], &submission.named].concat()));
        }
        if strange.is_empty() {
            return None;
        }
        let symbols = [&strange[..], tested].concat();
        let drawn = [submission.turing()?, self.reference.turing()?]
            .map(|turing| turing.draw_inputs(&symbols, FOR_STRANGE_SYMBOLS).accepted);
        let mut runs = machines.map(|machine| machine.runs(self.budget));
        let alone = strange.iter().map(char::to_string).collect();
        words::in_order([drawn.concat(), alone].concat()).into_iter().find_map(|input| {
            let symbol = input.chars().find(|symbol| strange.contains(symbol))?.to_string();
            let did = match runs.each_mut().map(|runs| runs.answer(&input)) {
                [Ok(Some(_)), Ok(None) | Err(_)] => "accepts",
                [Ok(None), Ok(Some(_))] => "rejects",
                [Err(_), Ok(_)] => "does not halt in time on",
                _ => return None,
            };
            Some(format!(
                "it {did} {input:?}, unlike the reference, which never names {symbol:?}; \
                 if that is an input symbol, give --alphabet"
            ))
        })
    }
}

/// One submission on its way through the inputs.
struct Examination<'a> {
    runs: Runs<'a>,
    compares_tapes: bool,
    /// The first input on which it never halts, or else the first that a budget left open.
    undecided: Option<Grade>,
    /// The first accepted input on which the tapes differ, though they do not count.
    other_tape: Option<String>,
}

impl Examination<'_> {
    /// The grade, if the submission is wrong on `input`.
    fn fault(&mut self, input: &str, wanted: &Answer) -> Option<Grade> {
        if self.runs.exhausted >= MOST_UNDECIDED {
            return None;
        }
        // A recognizer may loop where it does not accept, and then so may the submission.
        let answer = match wanted {
            Ok(_) => self.runs.answer(input),
            Err(_) => self.runs.in_brief(input),
        };
        let (exhausted, place) = match (answer, wanted) {
            (Ok(None), Ok(None)) | (Ok(None) | Err(_), Err(_)) => return None,
            (Ok(Some(Some(left))), Ok(Some(Some(tape)))) if left != *tape => {
                if self.compares_tapes {
                    return Some(wrong_tape(input, &left, tape));
                }
                self.other_tape.get_or_insert_with(|| shown(input));
                return None;
            }
            (Ok(Some(_)), Ok(Some(_))) => return None,
            (Ok(_), Ok(wanted)) => return Some(Grade::wrong_on(input, wanted.is_some())),
            (Err(Exhausted::Forever(repeat)), Ok(wanted)) => {
                if self.undecided.as_ref().is_none_or(|grade| grade.never_halts_on.is_none()) {
                    self.undecided = Some(never_halts(input, wanted.is_some(), repeat));
                }
                return None;
            }
            (Ok(Some(_)), Err(Exhausted::Forever(repeat))) => {
                let input = shown(input);
                let message = format!(
                    "in the test, it accepts {input}, on which the reference never halts: {repeat}"
                );
                self.undecided.get_or_insert_with(|| Grade::new(Verdict::Undecided, message));
                return None;
            }
            (Err(exhausted), Ok(_)) => (exhausted, format!(" in the test on {}", shown(input))),
            (Ok(Some(_)), Err(exhausted)) => {
                let input = shown(input);
                (*exhausted, format!(" for the reference on {input}, which the submission accepts"))
            }
        };
        self.undecided.get_or_insert_with(|| Grade::undecided(exhausted, &place));
        None
    }
}

fn never_halts(input: &str, should_accept: bool, repeat: Repeat) -> Grade {
    let (word, should) = (shown(input), if should_accept { "accepted" } else { "rejected" });
    let message =
        format!("in the test, it never halts on {word}, which should be {should}: {repeat}");
    Grade { never_halts_on: Some(input.into()), ..Grade::new(Verdict::Undecided, message) }
}

fn wrong_tape(input: &str, left: &str, wanted: &str) -> Grade {
    let [left, wanted] = [left, wanted].map(|tape| crate::error::clipped(tape, 200));
    let message = format!("on {} it leaves {left:?}, which should be {wanted:?}", shown(input));
    Grade { message, ..Grade::wrong_on(input, true) }
}
