// The paper's code matrix for the first N primes, and its computation for N = 3.
//
// `cargo run --example primes -- 5` takes another N.

use matrix_code::Budget;
use matrix_code::code::{Program, Value};
use matrix_code::render::Table;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let n = std::env::args().nth(1).map_or(Ok(3), |n| n.parse())?;
    let primes: Program = include_str!("machines/primes3.mc").parse()?;
    println!("{}\n\nN = {n}\n", Table::of(primes.machine()));

    let execution =
        primes.run(primes.inputs([("N", Value::Int(n))])?, Budget::default().with_trace(1_000));
    let variables = ["k", "j", "n", "p"];
    let rows = execution.run.trace.iter().map(|at| {
        let values =
            variables.iter().filter_map(|name| at.data.get(name)).map(|value| value.to_string());
        [primes.machine().state_name(at.state).to_owned()].into_iter().chain(values).collect()
    });
    println!(
        "{}",
        Table::listing(["state"].iter().chain(&variables).map(|&name| name.into()).collect(), rows)
    );
    execution.stop.iter().for_each(|stop| println!("{stop}"));
    Ok(())
}
