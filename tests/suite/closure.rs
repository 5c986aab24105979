//! Normal forms, quotients, shuffles and substitutions against their definitions.

use itertools::Itertools;
use matrix_code::algebra::Matrix;
use matrix_code::formats::{self, Format};
use matrix_code::fsm::{Side, Substitution, Syntax};
use matrix_code::working::Working;
use matrix_code::{Budget, Error, Fsm, NormalForm, StateId};

use crate::random::{self, pick};
use crate::support::{Case, Folder, property, words};

fn budget() -> Budget {
    Budget::default()
}

fn re(pattern: &str) -> Fsm {
    Fsm::from_regex(pattern).unwrap()
}

fn text(fsm: &Fsm) -> String {
    formats::write(&fsm.clone().into(), Format::Mc).unwrap().text
}

/// Checks the result as it reads back from a file, where equal names would merge.
fn check(result: &Fsm, wanted: impl Fn(&str) -> bool) {
    let again: Fsm = text(result).parse().unwrap();
    assert_eq!(again.state_count(), result.state_count());
    for word in words("abc", 3) {
        assert_eq!([result.accepts(&word), again.accepts(&word)], [wanted(&word); 2], "{word:?}");
    }
}

fn meet(a: &Fsm, b: &Fsm) -> bool {
    !a.intersect(b, budget()).unwrap().is_empty()
}

fn names(fsm: &Fsm) -> Vec<String> {
    let states = fsm.machine().states().take(fsm.state_count());
    states.map(|state| fsm.state_name(state).into()).collect()
}

#[test]
fn normal_forms_keep_the_language_and_the_names() {
    property(80, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let [plain, trim, complete] =
            [NormalForm::NoEpsilon, NormalForm::Trim, NormalForm::Complete].map(|form| {
                let result = fsm.normalize(form, budget()).unwrap();
                check(&result, |word| fsm.accepts(word));
                assert_eq!(result.alphabet(), fsm.alphabet());
                Working::normalize(&fsm, form).unwrap();
                result
            });
        assert!(
            names(&plain).starts_with(&names(&fsm)) && names(&complete).starts_with(&names(&fsm))
        );
        assert!(complete.is_complete());
        let written = |state: StateId| state.index() < plain.state_count();
        let matrix = plain.machine();
        for (from, to) in
            matrix.states().filter(|&s| written(s)).permutations(2).map(|p| (p[0], p[1]))
        {
            assert!(!matrix.cell(from, to).is_some_and(|cell| cell.contains("")));
        }
        let matrix = fsm.machine();
        let paths =
            matrix.map(|_| true).matrix().plus(&Matrix::identity(matrix.states().count())).power(8);
        let leads = |from: StateId, to: StateId| paths.get(from.index(), to.index()).is_some();
        let useful = matrix.states().take(fsm.state_count());
        let useful =
            useful.filter(|&state| leads(matrix.start(), state) && leads(state, matrix.halt()));
        match fsm.is_empty() {
            true => assert_eq!(trim.state_count(), 1),
            false => {
                assert_eq!(names(&trim), useful.map(|state| fsm.state_name(state)).collect_vec())
            }
        }
    });
}

#[test]
fn a_large_machine_keeps_its_names_too() {
    let arcs = (0..1_200).map(|n| format!("s{n} -> s{}: a\n", n + 1)).join("");
    let fsm: Fsm = format!("fsm long\nstart s0\nfinal s1200\n{arcs}").parse().unwrap();
    for form in [NormalForm::NoEpsilon, NormalForm::Trim, NormalForm::Complete] {
        assert!(names(&fsm.normalize(form, budget()).unwrap()).starts_with(&names(&fsm)));
    }
}

#[test]
fn quotients_agree_with_their_definitions() {
    property(30, |Case(mut rng)| {
        let (a, b) = (random::fsm(&mut rng), random::fsm(&mut rng));
        let [left, right] = [Side::Left, Side::Right].map(|side| {
            Working::quotient(&a, &b, side).unwrap();
            a.quotient(&b, side, budget()).unwrap()
        });
        let only = |word: &str| {
            Fsm::builder("w").start("p").finals(["q"]).cell("p", "q", word).build().unwrap()
        };
        check(&right, |x| meet(&a, &only(x).concat(&b).unwrap()));
        check(&left, |y| meet(&a, &b.concat(&only(y)).unwrap()));
    });
}

#[test]
fn a_shuffle_has_the_words_that_can_be_dealt_to_the_two() {
    property(60, |Case(mut rng)| {
        let (a, b) = (random::fsm(&mut rng), random::fsm(&mut rng));
        check(&a.shuffle(&b, budget()).unwrap(), |word| {
            (0..1 << word.len()).any(|deal| {
                let hand = |side| {
                    let dealt = word.char_indices().filter(|(at, _)| deal >> at & 1 == side);
                    String::from_iter(dealt.map(|(_, c)| c))
                };
                a.accepts(&hand(0)) && b.accepts(&hand(1))
            })
        });
    });
}

#[test]
fn images_and_inverse_images_agree_with_their_definitions() {
    property(30, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let (word, pattern) =
            (pick(&mut rng, &["", "b", "ab", "cca"]), pick(&mut rng, &["a*", "b|ca", "(ab)+"]));
        let map = Substitution::default().with_word('a', word).with_language('b', re(pattern));
        let replaced = |text: &str| -> String {
            let image = |c| match c {
                'a' => format!("({word})"),
                'b' => format!("({pattern})"),
                other => other.into(),
            };
            text.chars().map(image).collect()
        };
        let expression = fsm.to_expression(budget()).unwrap();
        let expression = Syntax::Textbook.write(&expression).unwrap();
        let wanted = re(&replaced(&expression.replace('+', "|")).replace('ε', "()"));
        check(&fsm.image(&map, budget()).unwrap(), |word| wanted.accepts(word));
        let inverse = fsm.inverse_image(&map, budget()).unwrap();
        check(&inverse, |word| !word.contains('c') && meet(&fsm, &re(&replaced(word))));
        Working::inverse_image(&fsm, &map).unwrap();
    });
}

#[test]
fn each_construction_keeps_to_its_budget() {
    let (fsm, small) = (re("abcdefgh"), budget().with_states(3));
    let map = Substitution::default().with_word('a', "abcdefgh");
    let results = [
        fsm.normalize(NormalForm::NoEpsilon, small).err(),
        fsm.normalize(NormalForm::Trim, small).err(),
        fsm.quotient(&fsm, Side::Right, small).err(),
        fsm.shuffle(&fsm, small).err(),
        fsm.image(&map, small).err(),
        fsm.inverse_image(&map, small).err(),
        fsm.classes(small).err(),
        fsm.monoid(small).err(),
        fsm.pump("abcdefgh", small).err(),
    ];
    assert!(results.iter().all(|error| matches!(error, Some(Error::Exhausted(_)))), "{results:?}");
}

#[test]
fn map_reads_words_languages_and_each_spelling_of_the_empty_word() {
    let folder = Folder::new();
    folder.write("x.mc", "fsm x\nS -> H: x | y");
    folder.write("01", "fsm stray\nS -> H: z");
    for (images, pattern) in [
        ("a= b=λ c='\\epsilon'", "d|"),
        ("a=01 b=x.mc", "01[xy]c|d"),
        ("a=book:0+1 b=re:0+ d=∅", "[01]0+c"),
        ("a=b b=a", "bac|d"),
    ] {
        assert_eq!(folder.run(&format!("map 're:abc|d' {images} -o made.mc")).status, 0);
        assert_eq!(folder.run(&format!("equal made.mc 're:{pattern}'")).status, 0, "{images}");
    }
    for (images, saying) in
        [("ab=0", "one symbol"), ("a=0 a=1", "already"), ("a=lost.mc", "no such file")]
    {
        let reply = folder.run(&format!("map re:ab {images}"));
        assert!(reply.status == 2 && reply.err.contains(saying), "{}", reply.err);
    }
}
