//! `cargo bench`. Every input is generated here from a fixed seed, and each group has a baseline
//! beside it where one can be run. The baselines need `cc` and `python3`, and `verify` needs z3.

mod assignment;
mod automata;
mod closure;
mod code;
mod comparing;
mod drawing;
mod external;
mod forms;
mod grading;
mod parse_tables;
mod parsing;
mod runs;

use std::time::Duration;

use criterion::{BenchmarkGroup, Criterion, SamplingMode, measurement::WallTime};

fn group<'a>(c: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = c.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

criterion::criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500));
    targets = automata::all, closure::all, forms::all, runs::all, parsing::all, code::all, grading::all, assignment::all, comparing::all, drawing::all, parse_tables::all
}
criterion::criterion_main!(benches);
