//! Conway's laws, in their corrected form, for each instance as far as its traits claim them.

use std::fmt::Debug;

use fastrand::Rng;
use matrix_code::Budget;
use matrix_code::algebra::{
    CharSet, Count, FiniteRelation, KleeneAlgebra, Matrix, MinPlus, Ordered, Regex, Relation,
    Semiring, Words,
};

use crate::random;
use crate::support::{Case, property};

/// `meaning` gives a value that can be compared.
fn semiring<T: Semiring, M: PartialEq + Debug>([e, f, g]: &[T; 3], meaning: impl Fn(&T) -> M) {
    let same = |a: T, b: &T| assert_eq!(meaning(&a), meaning(b));
    same(e.plus(f), &f.plus(e));
    same(e.plus(f).plus(g), &e.plus(&f.plus(g)));
    same(e.times(f).times(g), &e.times(&f.times(g)));
    same(e.times(&f.plus(g)), &e.times(f).plus(&e.times(g)));
    same(f.plus(g).times(e), &f.times(e).plus(&g.times(e)));
    same(T::zero().plus(e), e);
    same(T::one().times(e), e);
    same(e.times(&T::one()), e);
    same(e.power(3), &e.times(e).times(e));
    assert!(T::zero().times(e).is_zero() && e.times(&T::zero()).is_zero() && !T::one().is_zero());
}

fn kleene<T: KleeneAlgebra, M: PartialEq + Debug>(values: &[T; 3], meaning: impl Fn(&T) -> M) {
    semiring(values, &meaning);
    let ([e, f, _], same) = (values, |a: T, b: T| assert_eq!(meaning(&a), meaning(&b)));
    same(e.plus(e), e.clone());
    same(e.plus(f).star(), e.star().times(f).star().times(&e.star()));
    same(e.times(f).star(), T::one().plus(&e.times(&f.times(e).star()).times(f)));
    same(e.star().star(), e.star());
    for n in 1..4 {
        let below_n = (0..n).fold(T::zero(), |sum, k| sum.plus(&e.power(k)));
        same(e.star(), e.power(n).star().times(&below_n));
    }
}

fn monotonic<T: Ordered + PartialEq>([e, f, g]: &[T; 3]) {
    let more = e.plus(f);
    assert!(
        e.is_below(&more)
            && e.times(g).is_below(&more.times(g))
            && g.times(e).is_below(&g.times(&more))
    );
    assert_eq!(more.is_below(e), more == *e);
}

fn three<T>(rng: &mut Rng, value: fn(&mut Rng) -> T) -> [T; 3] {
    std::array::from_fn(|_| value(rng))
}

fn distance(rng: &mut Rng) -> MinPlus {
    random::pick(
        rng,
        &[
            MinPlus::zero(),
            MinPlus::new(0),
            MinPlus::new(3),
            MinPlus::new(8),
            MinPlus::new(u64::MAX),
        ],
    )
}

fn expression(rng: &mut Rng) -> Regex<usize> {
    match rng.u8(..9) {
        0 => Regex::zero(),
        1 => Regex::one(),
        2 => expression(rng).star(),
        3 => expression(rng) + expression(rng),
        4 => expression(rng) * expression(rng),
        _ => Regex::atom(rng.usize(..3)),
    }
}

fn tabulated(relation: &Relation<u8>) -> Vec<Vec<u8>> {
    let outputs = |input| relation.right_projection([input], Budget::default()).unwrap();
    random::DOMAIN.map(|input| outputs(input).into_iter().collect()).collect()
}

#[test]
fn instances_with_a_closure_obey_every_law() {
    property(300, |Case(mut rng)| {
        let (bits, distances) = (three(&mut rng, Rng::bool), three(&mut rng, distance));
        let pairs = three(&mut rng, random::pairs);
        kleene(&bits, Clone::clone);
        kleene(&distances, Clone::clone);
        kleene(&pairs, Clone::clone);
        kleene(&pairs.each_ref().map(random::as_function), tabulated);
        kleene(&three(&mut rng, expression), |regex| regex.evaluate(|&atom| pairs[atom].clone()));
        monotonic(&bits);
        monotonic(&distances);
        monotonic(&pairs);
    });
}

#[test]
fn words_and_counts_are_ordered_semirings() {
    property(300, |Case(mut rng)| {
        let (words, counts) =
            (three(&mut rng, random::cell), three(&mut rng, |rng| Count::from(rng.u64(..))));
        semiring(&words, Words::to_vec);
        semiring(&words, Clone::clone);
        semiring(&counts, Clone::clone);
        monotonic(&words);
        monotonic(&counts);
        let [a, b] = [words[0].times(&words[1]), words[2].times(&words[0])];
        assert_eq!(a.is_below(&b), a.to_vec().iter().all(|word| b.contains(word)));
    });
}

#[test]
fn one_expression_reads_as_pairs_and_as_functions() {
    property(300, |Case(mut rng)| {
        let (regex, pairs) = (expression(&mut rng), three(&mut rng, random::pairs));
        let listed = regex.evaluate(|&atom| pairs[atom].clone());
        let computed = regex.evaluate(|&atom| random::as_function(&pairs[atom]));
        assert_eq!(tabulated(&random::as_function(&listed)), tabulated(&computed));
    });
    let (a, b) = (Regex::atom('a'), Regex::atom('b'));
    let finite = ((a.clone() + Regex::one()) * b).evaluate_finite(|&c| Words::from(c));
    assert_eq!(finite.unwrap().to_vec(), ["b", "ab"]);
    assert_eq!(a.star().evaluate_finite(|&c| Words::from(c)), None);
}

#[test]
fn matrices_inherit_the_laws_and_the_closure_is_the_sum_of_the_powers() {
    property(100, |Case(mut rng)| {
        let [e, f, g] = three(&mut rng, |rng| random::matrix(rng, 4, 6, random::pairs));
        let one = Matrix::<FiniteRelation<u8>>::identity(4);
        assert_eq!(&(&e * &f) * &g, &e * &(&f * &g));
        assert_eq!(&e * &(&f + &g), &(&e * &f) + &(&e * &g));
        assert_eq!((&e + &f).closure(), &(&e.closure() * &f).closure() * &e.closure());
        assert_eq!((&e * &f).closure(), &one + &(&(&e * &(&f * &e).closure()) * &f));
        assert_eq!(e.closure(), (0..=16).fold(Matrix::zero(4), |sum, n| &sum + &e.power(n)));
        assert!(e.is_below(&e.closure()) && (&e + &f).is_below(&e) == (&e + &f == e));
        let row = |m: &Matrix<_>, i| {
            (0..4).map(|j| m.get(i, j).cloned().unwrap_or_else(Semiring::zero)).collect::<Vec<_>>()
        };
        assert_eq!(f.apply(&row(&e, 1)), row(&(&e * &f), 1));
        assert_eq!((0..4).map(|to| e.closure_at(2, to)).collect::<Vec<_>>(), row(&e.closure(), 2));
    });
}

#[test]
fn the_paper_misprints_the_option_and_the_powers_below_n() {
    let e = FiniteRelation::from_iter([(0, 1)]);
    assert!(!(FiniteRelation::zero() + e.clone()).contains(&0, &0), "E? is 1 + E, not 0 + E");
    assert_ne!(
        e.star(),
        e.power(2).star() * e.power(0) * e.power(1),
        "E^<n is a sum, not a product"
    );
}

#[test]
fn a_million_states_are_a_matrix_too() {
    let n = 1_000_000;
    let chain = Matrix::from_cells(n, (1..n).map(|to| (to - 1, to, MinPlus::new(2))));
    assert_eq!(chain.closure_at(0, n - 1), MinPlus::new(2 * (n as u64 - 1)));
}

#[test]
fn a_deep_expression_is_built_compared_printed_and_dropped() {
    let deep = || (0..50_000).fold(Regex::atom('a'), |inner, _| (inner * Regex::atom('b')).star());
    assert!(deep() == deep());
    assert_eq!(deep().to_string().matches('*').count(), 50_000);
    assert!(deep().evaluate(|_| false));
}

#[test]
fn classes_step_over_the_surrogates() {
    let (below, above) = (CharSet::from('\0'..='\u{d7ff}'), CharSet::from('\u{e000}'..=char::MAX));
    assert_eq!(below.complement(), above);
    assert_eq!(below.union(&above), CharSet::default().complement());
    assert_eq!(below.union(&above).len(), 0x110000 - 0x800);
}
