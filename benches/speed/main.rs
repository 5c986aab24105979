//! `cargo bench`. Every input is generated here from a fixed seed.

mod closure;
mod runs;

criterion::criterion_group! {
    name = benches;
    config = criterion::Criterion::default().sample_size(10).warm_up_time(std::time::Duration::from_millis(300)).measurement_time(std::time::Duration::from_secs(2));
    targets = closure::all, runs::all
}
criterion::criterion_main!(benches);
