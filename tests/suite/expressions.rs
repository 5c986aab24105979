//! Expressions in and out, and laws.

use fastrand::Rng;
use matrix_code::formats::Reader;
use matrix_code::fsm::Syntax;
use matrix_code::{Budget, Fsm, Law};

use crate::random;
use crate::support::{Case, example, property, words};

fn pattern(rng: &mut Rng, depth: u8) -> String {
    if depth == 0 || rng.u8(..5) == 0 {
        return random::pick(
            rng,
            &[
                "a", "b", "é", ".", "^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)", r"\s",
                "[^a]", r"\w", "()", "(?i:A)", r"\+", "[a&&b]", r"[\]^-]",
            ],
        )
        .into();
    }
    let inner = pattern(rng, depth - 1);
    match rng.u8(..4) {
        0 => format!("({inner}|{})", pattern(rng, depth - 1)),
        1 | 2 => inner + &pattern(rng, depth - 1),
        _ => format!(
            "({inner}){}",
            random::pick(rng, &["*", "*", "+", "?", "{2}", "{0,2}", "{2,}", "{0}", "+?"])
        ),
    }
}

fn assert_reads_back(fsm: &Fsm) {
    let expression = fsm.to_expression(Budget::default()).unwrap();
    let practical = Syntax::Practical.write(&expression).unwrap();
    let mut copies = vec![Fsm::from_regex(&practical).unwrap()];
    if expression.letters() < 2_000 {
        copies.push(Fsm::from_textbook(&Syntax::Textbook.write(&expression).unwrap()).unwrap());
    }
    for copy in copies {
        assert_eq!(fsm.refute_equal(&copy, Budget::default()).unwrap(), None, "{practical}");
    }
}

#[test]
fn practical_patterns_match_as_the_regex_crate_does() {
    property(200, |Case(mut rng)| {
        let pattern = pattern(&mut rng, 3);
        let (ours, theirs) = (
            Fsm::from_regex(&pattern).unwrap(),
            regex::Regex::new(&format!("^(?:{pattern})$")).unwrap(),
        );
        for word in words("abé+\n\r", 3) {
            assert_eq!(ours.accepts(&word), theirs.is_match(&word), "{pattern} on {word:?}");
        }
    });
}

#[test]
fn a_printed_expression_reads_back_in_both_syntaxes() {
    property(300, |Case(mut rng)| {
        assert_reads_back(&random::fsm(&mut rng));
        assert_reads_back(&Fsm::from_regex(&pattern(&mut rng, 3).replace(r"\w", "[a-c]")).unwrap());
    });
    for pattern in [r"[!-/]\\ \n", "[ελ∅∪·|]+", r"a{300}(b|cd){30}", r"\u{a0}|\x01\x02"] {
        assert_reads_back(&Fsm::from_regex(pattern).unwrap());
    }
}

#[test]
fn expressions_are_short() {
    let decimal = example::<Fsm>("decimal").to_expression(Budget::default()).unwrap();
    assert_eq!(Syntax::Practical.write(&decimal).unwrap(), "[+-]?[0-9]+");
    for (n, most) in [(3, 6), (5, 23), (7, 47)] {
        let arcs = itertools::iproduct!(0..n, 0..2)
            .map(|(r, bit)| format!("{r} -> {}: {bit}\n", (2 * r + bit) % n));
        let multiples: Fsm =
            format!("fsm m\nstart 0\nfinal 0\n{}", String::from_iter(arcs)).parse().unwrap();
        assert!(multiples.to_expression(Budget::default()).unwrap().letters() <= most);
        assert_reads_back(&multiples);
    }
}

#[test]
fn what_has_no_meaning_is_refused_by_name_and_place() {
    for (operand, message) in [
        (r"re:(a)\1", "1:4: a back-reference has no meaning here"),
        (r"re:a\bc", r"1:2: the word boundary `\b` has no meaning here"),
        ("re:a(?=b)", "1:2: look-around"),
        ("re:a{1000}{1000}{1000}", "limit"),
        ("book:(0+1", "1:1: this bracket is never closed"),
        ("book:0++1", "1:3: expected an expression, found `+`"),
        ("book:a^x", "1:3: expected an exponent"),
        ("book:((ab)^99999)^99999", "limit"),
    ] {
        let error = Reader::new().operand(operand).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(Fsm::from_regex("^a$|^(b$)").unwrap().accepts("b"));
}

#[test]
fn nesting_is_allowed_to_its_limit() {
    for syntax in ["re:", "book:"] {
        let nested = |depth| {
            Reader::new().operand(&format!("{syntax}{}{}", "(a".repeat(depth), ")*".repeat(depth)))
        };
        assert!(
            nested(1_000).is_ok() && nested(1_001).unwrap_err().to_string().contains("nesting")
        );
    }
}

#[test]
fn textbook_union_in_a_practical_pattern_gets_a_warning() {
    let warns =
        |pattern| !Reader::new().operand(&format!("re:{pattern}")).unwrap().warnings.is_empty();
    assert!(["(0+1)*", "a + b", "(a+b)*abb", "aε"].map(warns) == [true; 4]);
    assert!(["[0-9]+x", "a+b+", "(ab)+", "a+|b"].map(warns) == [false; 4]);
}

#[test]
fn the_papers_misprinted_laws_are_refuted_and_the_right_ones_hold() {
    for (law, witness) in [
        ("(E+F)* = (E*F)E*", Some("")),
        ("(E+F)* = (E*F)*E*", None),
        ("(EF)* = 1 + E(FE)*E", Some("EE")),
        ("(EF)* = 1 + E(FE)*F", None),
        ("E? = 0 + E", Some("")),
        ("E* = (E^3)*·E^{<3}", None),
        ("3E + 0F = E", None),
        ("01 + E10 = 0", None),
        ("E*F* <= (E+F)*", None),
        ("E*F* >= (E+F)*", Some("FE")),
    ] {
        let found = law.parse::<Law>().unwrap().refute(Budget::default()).unwrap();
        assert_eq!(found.map(|witness| witness.word).as_deref(), witness, "{law}");
    }
}
