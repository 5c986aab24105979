//! The tuned paths of matrices and of long words, against their slow definitions.

use fastrand::Rng;
use matrix_code::algebra::{Count, Matrix, MinPlus, Semiring};
use matrix_code::{Budget, Fsm};

use crate::random::{self, pick};
use crate::support::{Case, property};

#[test]
fn packed_boolean_matrices_agree_with_the_generic_ones() {
    property(120, |Case(mut rng)| {
        // From rows that stay lists to rows that are all packed.
        let size = pick(&mut rng, &[1, 5, 31, 33, 64, 150, 400]);
        let cells = size * pick(&mut rng, &[1, 2, if size < 100 { 12 } else { 3 }]) / 2;
        let [a, b] = [(); 2].map(|()| random::matrix(&mut rng, size, cells, |_| true));
        let mut closure = a.closure();
        assert_eq!(closure, a.closure_by_elimination());
        let counted = |matrix: &Matrix<bool>| matrix.map(|_| Count::one());
        assert_eq!(&b * &closure, (&counted(&b) * &counted(&closure)).map(|_| true));
        assert_eq!((&closure + &b).closure(), (&a + &b).closure());
        closure.set(0, 0, false);
        assert_eq!(closure.cells().count() + 1, a.closure().cells().count());
    });
    let pairs = Matrix::from_cells(1_000_000, (0..500_000).map(|n| (2 * n, 2 * n + 1, true)));
    assert_eq!(pairs.closure().cells().count(), 1_500_000);
}

#[test]
fn vectorised_distances_agree_with_elimination() {
    property(80, |Case(mut rng)| {
        let size = pick(&mut rng, &[7, 8, 31, 33, 70]);
        // Each side of where 32 bits, and then 64 bits, no longer hold the longest path.
        let most = pick(
            &mut rng,
            &[
                9,
                (1 << 31) / size as u64 - 1,
                (1 << 31) / size as u64 + 2,
                (1 << 63) / size as u64 - 1,
                u64::MAX,
            ],
        );
        let cells = (0..size * pick(&mut rng, &[1, 3, 6]) / 2)
            .map(|_| (rng.usize(..size), rng.usize(..size), MinPlus::new(most - rng.u64(..3))));
        let matrix = Matrix::from_cells(size, cells.collect::<Vec<_>>());
        assert_eq!(matrix.closure(), matrix.closure_by_elimination());
    });
    for size in [383, 390] {
        let matrix = random::matrix(&mut Rng::with_seed(1), size, size * 5 / 4, |rng| {
            MinPlus::new(rng.u64(..50))
        });
        assert_eq!(matrix.closure(), matrix.closure_by_elimination());
    }
}

#[test]
fn the_table_for_long_words_agrees_with_following_the_arcs() {
    property(100, |Case(mut rng)| {
        let pattern = pick(
            &mut rng,
            &[
                "[abé𝔸]*a[abé𝔸]{3}",
                "([ab][ab])*",
                "[^b]*b?[^b]*",
                "[a𝔸]*",
                r"\w*[^\p{Han}]",
                "[abé]*",
            ],
        );
        let nfa = Fsm::from_regex(pattern).unwrap();
        let letters = [
            &['a'; 200][..],
            &"ab".chars().collect::<Vec<_>>(),
            &pick(&mut rng, &[['a'; 2], ['é', '𝔸'], ['中', '\u{10ffff}']]),
        ]
        .concat();
        let word: String = (0..pick(&mut rng, &[250, 255, 256, 320, 700]))
            .map(|_| pick(&mut rng, &letters))
            .collect();
        for fsm in [nfa.minimize(Budget::default()).unwrap(), nfa] {
            // A trace needs the slow path.
            let (fast, slow) = (
                fsm.run(&word, Budget::default()),
                fsm.run(&word, Budget::default().with_trace(1)),
            );
            assert_eq!(
                (fast.outcome, fast.state, fast.steps, fast.data),
                (slow.outcome, slow.state, slow.steps, slow.data)
            );
            assert_eq!(fsm.accepts(&word), slow.is_success());
        }
    });
}
