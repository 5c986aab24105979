//! Laws with tests, ¬ and ∩ in expressions, and files that hold one expression.

use fastrand::Rng;
use matrix_code::algebra::{FiniteRelation, KleeneAlgebra, Semiring};
use matrix_code::formats::Reader;
use matrix_code::fsm::Side;
use matrix_code::render::Markup;
use matrix_code::{Budget, Fsm, Law};

use crate::random;
use crate::support::{Case, operand, property, words};

type Relation = FiniteRelation<u8>;

/// A relation for each of E and F, and a set of points for each of p and q.
struct Model {
    points: u8,
    steps: [Vec<(u8, u8)>; 2],
    tests: [Vec<bool>; 2],
}

enum Tree {
    Leaf(&'static str),
    Sum(Box<[Tree; 2]>),
    Product(Box<[Tree; 2]>),
    Star(Box<Tree>),
}

impl Tree {
    fn random(rng: &mut Rng, depth: u8) -> Self {
        let choice = rng.u8(..7);
        let mut two = || Box::new([(); 2].map(|()| Self::random(&mut rng.fork(), depth - 1)));
        match (depth, choice) {
            (0, _) | (_, 0) => {
                Self::Leaf(random::pick(rng, &["E", "E", "F", "p", "¬p", "q", "~q", "ε"]))
            }
            (_, 1 | 2) => Self::Sum(two()),
            (_, 3) => Self::Star(Box::new(Self::random(&mut rng.fork(), depth - 1))),
            _ => Self::Product(two()),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Leaf(leaf) => format!("({leaf})"),
            Self::Sum(parts) => format!("({}+{})", parts[0].text(), parts[1].text()),
            Self::Product(parts) => format!("({}{})", parts[0].text(), parts[1].text()),
            Self::Star(inner) => format!("({}*)", inner.text()),
        }
    }

    fn value(&self, model: &Model) -> Relation {
        let test = |number: usize, wanted| {
            (0..model.points)
                .filter(|&at| model.tests[number][at as usize] == wanted)
                .map(|at| (at, at))
                .collect()
        };
        match self {
            Self::Leaf("E") => model.steps[0].iter().copied().collect(),
            Self::Leaf("F") => model.steps[1].iter().copied().collect(),
            Self::Leaf("ε") => Relation::one(),
            Self::Leaf(leaf) => test(usize::from(leaf.ends_with('q')), leaf.len() == 1),
            Self::Sum(parts) => parts[0].value(model) + parts[1].value(model),
            Self::Product(parts) => parts[0].value(model) * parts[1].value(model),
            Self::Star(inner) => inner.value(model).star(),
        }
    }

    fn pairs(&self, model: &Model) -> Vec<(u8, u8)> {
        let (value, all) =
            (self.value(model), itertools::iproduct!(0..model.points, 0..model.points));
        all.filter(|(from, to)| value.contains(from, to)).collect()
    }
}

fn random_model(rng: &mut Rng) -> Model {
    let steps = [(); 2].map(|()| (0..rng.u8(..4)).map(|_| (rng.u8(..3), rng.u8(..3))).collect());
    Model { points: 3, steps, tests: [(); 2].map(|()| (0..3).map(|_| rng.bool()).collect()) }
}

/// A guarded string as a chain of points.
fn model_of(witness: &str) -> Model {
    let mut model = Model { points: 0, steps: Default::default(), tests: Default::default() };
    for part in witness.split(' ') {
        match part {
            "E" | "F" => {
                model.steps[usize::from(part == "F")].push((model.points - 1, model.points))
            }
            atom => {
                model.points += 1;
                model.tests[0].push(!atom.contains("¬p"));
                model.tests[1].push(!atom.contains("¬q"));
            }
        }
    }
    model
}

#[test]
fn a_law_with_tests_holds_in_random_relations_or_fails_in_its_witness() {
    property(300, |Case(mut rng)| {
        let [left, right, given] = [2, 4, 2].map(|depth| Tree::random(&mut rng.fork(), depth));
        let hypotheses = [format!("p{} = 0", given.text())];
        let given = Tree::Product(Box::new([Tree::Leaf("p"), given]));
        let used = rng.usize(..2);
        let is_allowed = |model: &Model| used == 0 || given.pairs(model).is_empty();
        let text = format!("{} + p¬p <= {}", left.text(), right.text());
        let law = Law::with_tests(&text, "p, q", &hypotheses[..used]).unwrap();
        match law.refute(Budget::default()).unwrap() {
            None => {
                for model in (0..30).map(|_| random_model(&mut rng)).filter(is_allowed) {
                    let larger = right.pairs(&model);
                    assert!(left.pairs(&model).iter().all(|pair| larger.contains(pair)), "{text}");
                }
            }
            Some(witness) => {
                let model = model_of(&witness.word);
                let ends = (0, model.points - 1);
                assert!(is_allowed(&model) && witness.accepted_by == Side::Left, "{text}");
                assert!(
                    left.pairs(&model).contains(&ends) && !right.pairs(&model).contains(&ends),
                    "{text}"
                );
            }
        }
    });
}

#[test]
fn hoares_rules_follow_from_triples_in_each_of_their_forms() {
    let witness = |law, given: &[&str]| {
        let law = Law::with_tests(law, "pqr", given).unwrap();
        law.refute(Budget::default()).unwrap().map(|witness| witness.word)
    };
    for first in ["pE¬q = 0", "pE = pEq", "pE <= Eq", "pE = Eq"] {
        assert_eq!(witness("pEF~r = 0", &[first, "0 >= qF¬r"]), None, "{first}");
        assert_eq!(witness("pEF~r = 0", &[first]).unwrap().matches(['E', 'F']).count(), 2);
    }
    assert_eq!(witness("pE¬r = 0", &["p <= q", "qE¬r = 0"]), None);
    assert_eq!(witness("¬(p+q) = ¬p¬q", &[]), None);
    assert_eq!(witness("pE = Ep", &[]).unwrap(), "p E ¬p");
    for (law, given, cause) in [
        ("¬E = 0", "E = 0", "only to tests"),
        ("E∩F = 0", "0 = 0", "only to tests"),
        ("E = F", "EF = FE", "this form"),
    ] {
        assert!(Law::with_tests(law, "p", &[given]).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn the_working_of_a_law_agrees_with_its_verdict() {
    property(100, |Case(mut rng)| {
        let [left, right] = [2, 3].map(|depth| Tree::random(&mut rng.fork(), depth).text());
        let text = format!("{left} <= {right}").replace(['¬', '~'], "");
        let law: Law = text.parse().unwrap();
        let working = law.working().unwrap().render(Markup::Markdown);
        let holds = law.refute(Budget::default()).unwrap().is_none();
        assert!(working.contains(if holds { "law holds" } else { "law is false" }), "{text}");
    });
}

#[test]
fn intersection_and_complement_agree_with_their_definitions() {
    let parts = ["a", "Σ*aΣ*", "(ab)*", "ε", "∅", "b*+a", "¬(aΣ*)"];
    for (left, right) in itertools::iproduct!(parts, parts) {
        let over_ab = |text: &str| {
            operand::<Fsm>(&format!("book:{text}")).widen(&('a'..='b').into()).unwrap()
        };
        let (first, second) = (over_ab(left), over_ab(right));
        let both = over_ab(&format!(r"b(({left}) \cap \overline{{{right}}})"));
        for word in words("ab", 4) {
            assert_eq!(
                both.accepts(&format!("b{word}")),
                first.accepts(&word) && !second.accepts(&word)
            );
        }
    }
    assert!(operand::<Fsm>("book:a+b∩c").accepts("a"));
    assert!(Reader::new().operand("book:¬(Σ*aΣ^30b)").unwrap_err().to_string().contains("limit"));
    assert!(Reader::new().operand(&format!("book:{}a", "¬".repeat(9_999))).is_err());
}

#[test]
fn a_bare_expression_is_a_textbooks_unless_only_a_pattern_can_be_meant() {
    for (text, pattern, warns) in [
        ("(0+1)*01\n", "[01]*01", true),
        ("// mine\nR = (a | b)* abb", "[ab]*abb", true),
        ("(a|ε)b*", "a?b*", false),
        ("(a|b)*a", "[ab]*a", false),
        ("{a,b}*∪c", "[ab]*|c", false),
        ("[01]+1?", "[01]+1?", false),
        ("(ab)+", "(ab)+", false),
        ("0110", "0110", false),
    ] {
        let loaded = Reader::new().text("m", text).unwrap();
        assert_eq!(!loaded.warnings.is_empty(), warns, "{text}");
        let fsm = Fsm::try_from(loaded.machine).unwrap();
        assert_eq!(
            fsm.refute_equal(&Fsm::from_regex(pattern).unwrap(), Budget::default()).unwrap(),
            None,
            "{text}"
        );
    }
    for text in ["I could not do this one", "S -> H: a*", "(((", "a*\nb*"] {
        assert!(Reader::new().text("m", text).is_err(), "{text}");
    }
}
