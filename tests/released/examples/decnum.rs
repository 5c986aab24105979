// The paper's recogniser of decimal numerals: as a finite-state machine, and then as a dual-state
// machine that also computes the value.
//
// `cargo run --example decnum` tries `-123`, and `cargo run --example decnum -- +7 1-` your own.

use std::fmt::Write as _;
use std::io::Write as _;

use matrix_code::algebra::{Relation, Semiring, Words};
use matrix_code::render::Table;
use matrix_code::{Budget, Dsm, Fsm};

fn recogniser() -> matrix_code::Result<Fsm> {
    let sign = Words::from('+') + Words::from('-');
    let digit = Words::from('0'..='9');
    Fsm::builder("decimal")
        .cell("S", "A", sign + Words::nil())
        .cell("A", "B", digit.clone())
        .cell("B", "B", digit)
        .cell("B", "H", Words::nil())
        .build()
}

/// The data state: the input that remains, and the number so far, which is `None` if too large.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Data {
    input: String,
    sign: i64,
    value: Option<i64>,
}

fn evaluator() -> Dsm<Data> {
    let sign = Relation::new("sign", |data: Data| {
        let input = data.input.strip_prefix(['+', '-'])?.to_owned();
        Some(Data { sign: if data.input.starts_with('-') { -1 } else { 1 }, input, ..data })
    });
    let digit = Relation::new("digit", |data: Data| {
        let digit = i64::from(data.input.chars().next()?.to_digit(10)?);
        let value =
            data.value.and_then(|value| value.checked_mul(10)?.checked_add(data.sign * digit));
        Some(Data { input: data.input[1..].to_owned(), value, ..data })
    });
    let end = Relation::guard("end", |data: &Data| data.input.is_empty());
    Dsm::builder("decnum")
        .cell("S", "A", sign.or(Relation::one()))
        .cell("A", "B", digit.clone())
        .cell("B", "B", digit)
        .cell("B", "H", end)
        .build()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (fsm, dsm) = (recogniser()?, evaluator());
    let mut out = String::new();
    writeln!(out, "As an FSM, with words in its cells. A column is a source, a row a target.\n")?;
    writeln!(out, "{}\n\nδ*[S,H] = {}\n", Table::of(fsm.machine()), fsm.language())?;
    writeln!(out, "As a DSM, with relations in its cells.\n")?;
    writeln!(out, "{}\n\nδ*[S,H] = {}", Table::of(&dsm), dsm.meaning())?;

    let mut inputs: Vec<String> =
        std::env::args_os().skip(1).map(|a| a.to_string_lossy().into()).collect();
    inputs.extend(inputs.is_empty().then(|| "-123".into()));
    for input in inputs {
        write!(out, "\ninput:       {input:?}\ncomputation:")?;
        for at in fsm.run(&input, Budget::default().with_trace(1_000)).trace {
            let consumed = if at.data.is_empty() { "ε" } else { at.data };
            write!(out, " ({},{consumed})", fsm.state_name(at.state))?;
        }
        let run = dsm.run(Data { input, sign: 1, value: Some(0) }, Budget::default());
        match (run.is_success(), run.data.value) {
            (true, Some(value)) => writeln!(out, "\nvalue:       {value}")?,
            (true, None) => writeln!(out, "\nvalue:       a numeral, but too large for 64 bits")?,
            (false, _) => writeln!(out, "\nvalue:       none: this is not a numeral")?,
        }
    }
    // Unlike `print!`, this does not panic when the reader of a pipe has left.
    _ = std::io::stdout().write_all(out.as_bytes());
    Ok(())
}
