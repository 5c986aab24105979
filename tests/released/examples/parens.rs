// Minsky's parenthesis checker: from quintuples to a matrix, and from there to a DSM.
//
// `cargo run --example parens -- 'A(())A'` checks your own tape.

use matrix_code::render::Table;
use matrix_code::turing::Move::{Left, Right, Stay};
use matrix_code::{Budget, Turing};

fn main() -> matrix_code::Result<()> {
    let checker = Turing::builder("parens")
        .start("Q0")
        .head(1)
        .quintuple("Q0", ')', "Q1", 'X', Left)
        .quintuple("Q0", '(', "Q0", '(', Right)
        .quintuple("Q0", 'A', "Q2", 'A', Left)
        .quintuple("Q0", 'X', "Q0", 'X', Right)
        .quintuple("Q1", ')', "Q1", ')', Left)
        .quintuple("Q1", '(', "Q0", 'X', Right)
        .quintuple("Q1", 'A', "H", '0', Stay)
        .quintuple("Q1", 'X', "Q1", 'X', Left)
        .quintuple("Q2", '(', "H", '0', Stay)
        .quintuple("Q2", 'A', "H", '1', Stay)
        .quintuple("Q2", 'X', "Q2", 'X', Left)
        .build()?;
    println!("{}\n", Table::of(checker.machine()));

    let mut tapes: Vec<String> = std::env::args().skip(1).collect();
    if tapes.is_empty() {
        tapes = vec!["A(((((())))A".into(), "A((((()))()))A".into()];
    }
    let budget = Budget::default().with_steps(1_000_000);
    for tape in tapes {
        let run = checker.run(&tape, budget);
        println!("{tape} becomes {} in {} steps: {}", run.data[0], run.steps, run.outcome.name());
        assert_eq!(
            run,
            checker.to_dsm().run(checker.tapes(&tape), budget),
            "the DSM is the same machine"
        );
    }
    Ok(())
}
