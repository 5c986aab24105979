//! A kind of machine that the crate does not have: an automaton whose head moves both ways.
//!
//! It is a dual-state machine on a word and a head. Three methods of `Kind` and one of `Snapshot`
//! give it traces, tables, diagrams, a page and grading.

use std::sync::Arc;

use matrix_code::algebra::{CharSet, Relation};
use matrix_code::commands::{Command, Reply, Request, Run, Show};
use matrix_code::kind::{Kind, Snapshot, Strip, Trial};
use matrix_code::{AnyMachine, Budget, Dsm, Machine, Result};

/// The word between its end marks, and the square that is scanned.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Head {
    squares: Arc<[char]>,
    at: usize,
}

impl Snapshot for Head {
    fn strips(&self) -> Vec<Strip> {
        vec![Strip::new("word", self.squares.iter()).with_head(self.at as i64)]
    }
}

/// On one of `symbols`, move a square to the left or to the right.
fn on(symbols: &'static str, by: isize) -> Relation<Head> {
    let name = format!("{symbols}/{}", if by < 0 { "L" } else { "R" });
    Relation::new(&name, move |head: Head| {
        let at = head.at.checked_add_signed(by).filter(|&at| at < head.squares.len())?;
        symbols.contains(head.squares[head.at]).then_some(Head { at, ..head })
    })
}

#[derive(Debug)]
pub(crate) struct TwoWay(Dsm<Head>);

impl Kind for TwoWay {
    fn noun(&self) -> &'static str {
        "a two-way automaton"
    }

    fn labels(&self) -> Machine<String> {
        self.0.labels()
    }

    fn trial<'a>(&'a self, word: &'a str, budget: Budget) -> Result<Trial<'a>> {
        let squares = format!("⊢{word}⊣").chars().collect();
        let run = self.0.run(Head { squares, at: 0 }, budget);
        let scanned = run.data.squares[run.data.at];
        let trial = Trial::new(word, run, |head| head);
        Ok(trial.failing_because(|| format!("no cell reads {scanned}")))
    }

    fn symbols(&self) -> CharSet {
        ('a'..='b').into()
    }
}

/// The words whose second symbol from the end is an a.
pub(crate) fn second_last() -> TwoWay {
    let machine = Dsm::builder("second last")
        .start("right")
        .finals(["yes"])
        .cell("right", "right", on("⊢ab", 1))
        .cell("right", "last", on("⊣", -1))
        .cell("last", "second", on("ab", -1))
        .cell("second", "yes", on("a", 1));
    TwoWay(machine.build())
}

fn main() -> Result<()> {
    let machine = AnyMachine::other(second_last());

    let mut show = Show::default();
    show.machine = "it".into();
    let mut run = Run::default();
    (run.machine, run.inputs, run.trace) = ("it".into(), vec!["bab".into(), "abb".into()], true);
    for command in [Command::Show(show), Command::Run(run)] {
        let request = Request::new(command).with_machine("it", machine.clone());
        println!("{}", Reply::to(&request));
    }

    println!("{}", machine.diagram()?.to_dot());
    let page = machine.page(&machine.walk(&["bab"], Budget::default())?)?;
    let path = std::env::temp_dir().join("two-way.html");
    match std::fs::write(&path, page) {
        Ok(()) => println!("A page that steps through the run on bab: {}", path.display()),
        Err(error) => eprintln!("{}: {error}", path.display()),
    }
    Ok(())
}
