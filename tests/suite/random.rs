//! Small random values and machines.

use fastrand::Rng;
use matrix_code::algebra::{FiniteRelation, Matrix, Relation, Semiring, Words};
use matrix_code::turing::{Move, Read, Rule, Write};
use matrix_code::{Fsm, Machine, Turing};

/// The data states of random relations.
pub const DOMAIN: std::ops::Range<u8> = 0..4;

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub fn cell(rng: &mut Rng) -> Words {
    let alternatives = (0..rng.usize(..3)).map(|_| match rng.u8(..8) {
        0 => Words::from('a'..='b'),
        _ => pick(rng, &["", "a", "a", "b", "b", "c", "ab"]).into(),
    });
    alternatives.fold(Words::zero(), |sum, words| sum + words)
}

pub fn pairs(rng: &mut Rng) -> FiniteRelation<u8> {
    let listed: FiniteRelation<u8> =
        (0..rng.usize(..5)).map(|_| (rng.u8(DOMAIN), rng.u8(DOMAIN))).collect();
    if rng.u8(..6) == 0 { listed + FiniteRelation::one() } else { listed }
}

pub fn as_function(pairs: &FiniteRelation<u8>) -> Relation<u8> {
    let pairs = pairs.clone();
    Relation::new("pairs", move |input| pairs.outputs(&input).copied().collect::<Vec<_>>())
}

pub fn matrix<T: Semiring>(
    rng: &mut Rng,
    size: usize,
    cells: usize,
    value: fn(&mut Rng) -> T,
) -> Matrix<T> {
    Matrix::from_cells(size, (0..cells).map(|_| (rng.usize(..size), rng.usize(..size), value(rng))))
}

/// Often not in the paper's form: several starts, no final state, cells into the start.
pub fn machine<T: Semiring>(rng: &mut Rng, value: fn(&mut Rng) -> T) -> Machine<T> {
    let names = &["p", "q", "S", "H", "p,q"][..rng.usize(1..=5)];
    let finals: Vec<_> = names.iter().copied().filter(|_| rng.u8(..5) < 2).collect();
    let mut builder = Machine::builder("random").start("p").finals(finals);
    if rng.u8(..5) == 0 {
        builder = builder.start(pick(rng, names));
    }
    for _ in 0..rng.usize(..10) {
        builder = builder.cell(pick(rng, names), pick(rng, names), value(rng));
    }
    builder.build()
}

pub fn fsm(rng: &mut Rng) -> Fsm {
    Fsm::new(machine(rng, cell)).unwrap()
}

pub fn turing(rng: &mut Rng) -> Turing {
    let (tapes, choices) = (pick(rng, &[1, 1, 1, 2]), rng.u8(..3) == 0);
    let mut builder = Turing::builder("random").start("A").tapes(tapes).head(rng.i32(-1..2));
    let reads = [Read::Symbol('a'), Read::Symbol('b'), Read::Symbol('_'), Read::Other];
    let writes = [Write::Symbol('a'), Write::Symbol('b'), Write::Symbol('_'), Write::Same];
    let moves = [Move::Left, Move::Right, Move::Left, Move::Right, Move::Stay];
    for (from, read) in itertools::iproduct!(["A", "B", "C"], &reads) {
        for _ in 0..pick(rng, &[0, 1, 1, 1, 1, 1 + usize::from(choices)]) {
            let mut rule = Rule::new(read.clone(), pick(rng, &writes), pick(rng, &moves));
            if tapes == 2 {
                let read = if rng.bool() { Read::Other } else { pick(rng, &reads) };
                rule = rule.and(read, pick(rng, &writes), pick(rng, &moves));
            }
            builder = builder.cell(from, pick(rng, &["A", "B", "C", "A", "B", "C", "H"]), rule);
        }
    }
    builder.build().unwrap()
}
