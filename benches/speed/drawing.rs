//! Laying out and drawing random DFAs over two letters.

use criterion::Criterion;
use itertools::Itertools;
use matrix_code::{Fsm, render::Diagram};

pub fn all(c: &mut Criterion) {
    let mut group = crate::group(c, "draw-svg");
    for states in [8, 15, 150] {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = || {
            let arcs = itertools::iproduct!(0..states, ['a', 'b']);
            let mut arcs =
                arcs.map(|(from, c)| format!("q{from} -> q{}: {c}", rng.usize(..states)));
            let text = format!("fsm random\nstart q0\nfinal q1\n{}", arcs.join("\n"));
            Diagram::of(text.parse::<Fsm>().unwrap().machine())
        };
        let diagrams = (0..10).map(|_| random()).collect_vec();
        let mut turns = diagrams.iter().cycle();
        group.bench_function(format!("{states}-states"), |b| {
            b.iter(|| turns.next().unwrap().to_svg().unwrap())
        });
    }
}
