//! The textbooks' ways between expressions and automata, and the proofs of equality.

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::formats::Reader;
use matrix_code::fsm::{AutomatonMethod, ExpressionMethod, Syntax};
use matrix_code::render::Markup;
use matrix_code::working::Working;
use matrix_code::{Budget, Error, Fsm};

use crate::random::{self, pick};
use crate::support::{Case, Folder, operand, property};

use AutomatonMethod::{Antimirov, Brzozowski, Glushkov, Thompson};
use ExpressionMethod::{Arden, Blocks, Elimination, Kleene};

fn built(text: &str, method: AutomatonMethod) -> matrix_code::Result<Fsm> {
    Fsm::from_written(&Reader::new().operand(text)?.expression()?, method, Budget::default())
}

fn assert_equal(left: &Fsm, right: &Fsm, what: &str) {
    assert_eq!(left.refute_equal(right, Budget::default()).unwrap(), None, "{what}");
}

/// Each `E` of a form is another expression.
fn expression(rng: &mut Rng, depth: u8, leaves: &[&str], forms: &[&str]) -> String {
    if depth == 0 {
        return pick(rng, leaves).into();
    }
    let form = pick(rng, forms);
    let mut part = |c: char| match c {
        'E' => {
            let depth = depth - 1 - u8::from(depth > 1 && rng.bool());
            expression(rng, depth, leaves, forms)
        }
        _ => c.into(),
    };
    form.chars().map(&mut part).collect()
}

const BOOK_LEAVES: &[&str] = &["a", "a", "b", "b", "c", "ε", "∅", "Σ", "{a,b}", "{}"];
const BOOK_FORMS: &[&str] = &[
    "E+E", "(E+E)", "EE", "E·E", "(E)*", "E*", "(E)⁺", "(E)^+", "(E)²", "(E)^{2}", "(E)^{<3}",
    "E^{*}",
];

#[test]
fn each_construction_keeps_the_language() {
    property(150, |Case(mut rng)| {
        let text = if rng.bool() {
            format!("book:{}", expression(&mut rng, 3, BOOK_LEAVES, BOOK_FORMS))
        } else {
            let leaves = ["a", "b", "B", "[ab]", "[^a]", "()", "(?i)b"];
            let forms = ["E|E", "EE", "(E)*", "(E)+", "(E)?", "(E){2,}", "(E){0,2}", "(?i:E)E"];
            format!("re:^(?:{})$", expression(&mut rng, 3, &leaves, &forms))
        };
        let [_, positions, partial, dfa] =
            [Thompson, Glushkov, Antimirov, Brzozowski].map(|method| {
                let fsm = built(&text, method).unwrap();
                assert_equal(&fsm, &operand(&text), &format!("{text} {method:?}"));
                fsm
            });
        assert!(dfa.is_deterministic() && dfa.is_complete(), "{text}");
        // Antimirov's bound, for which E⁺ is EE*.
        if !text.contains(['⁺', '^']) {
            assert!(partial.state_count() <= positions.state_count(), "{text}");
        }
    });
}

#[test]
fn derivatives_take_intersection_and_complement() {
    property(100, |Case(mut rng)| {
        let forms =
            [BOOK_FORMS, &["E∩E", "(E∩E)", "¬E", "¬(E)", "¬(E)E", "\\overline{E}*"]].concat();
        let text = format!("book:{}", expression(&mut rng, 3, BOOK_LEAVES, &forms));
        assert_equal(&built(&text, Brzozowski).unwrap(), &operand(&text), &text);
    });
    for method in [Thompson, Glushkov, Antimirov] {
        assert!(built("book:a∩b", method).unwrap_err().to_string().contains("intersection"));
        assert!(built("book:¬a", method).unwrap_err().to_string().contains("complement"));
    }
}

#[test]
fn a_file_may_hold_the_expression() {
    let folder = Folder::new();
    let jflap = "<structure><type>re</type><expression>(a+b)*abb</expression></structure>";
    for text in ["(a+b)*abb", "R = (a|b)*abb\n", "re:(a|b)*abb", "book:(a∪b)*ab²", jflap] {
        folder.write("given", text);
        assert_eq!(folder.run("automaton --json given").json()["states"], 11, "{text}");
    }
    assert_eq!(folder.run("automaton --json (a|b)*abb").json()["states"], 11);
}

#[test]
fn thompson_numbers_the_states_as_the_dragon_book_does() {
    let written = Folder::new().run("automaton (a+b)*abb").out;
    let arcs = written.lines().filter(|line| line.contains("->"));
    assert_eq!(
        arcs.map(|line| line.replace(['"', ' '], "").replace(":ε", "")).join(" "),
        "0->1 0->7 1->2 1->4 2->3:a 3->6 4->5:b 5->6 6->1 6->7 7->8:a 8->9:b 9->10:b"
    );
}

#[test]
fn nothing_is_simplified_before_a_construction() {
    for (text, thompson, glushkov) in [
        ("book:a+a", 6, 3),
        ("book:εa", 3, 2),
        ("book:a**", 6, 2),
        ("re:a|b", 6, 3),
        ("re:[ab]", 2, 2),
    ] {
        let states = [Thompson, Glushkov].map(|method| built(text, method).unwrap().state_count());
        assert_eq!(states, [thompson, glushkov], "{text}");
    }
}

#[test]
fn each_method_in_any_order_gives_the_language() {
    property(60, |Case(mut rng)| {
        let fsm = random::fsm(&mut rng);
        let machine = fsm.machine();
        let states = machine.states().filter(|&state| !machine.is_fresh(state));
        let mut order = states.map(|state| machine.state_name(state)).collect_vec();
        rng.shuffle(&mut order);
        order.truncate(rng.usize(..=order.len()));
        for method in [Elimination, Arden, Kleene, Blocks] {
            let found = fsm.to_expression_by(method, &order, Budget::default()).unwrap();
            assert_equal(&Fsm::from_expression(&found).unwrap(), &fsm, &format!("{method:?}"));
            if fsm.state_count() < 4 {
                let working = Working::expression_by(
                    &fsm,
                    method,
                    &order,
                    Syntax::Textbook,
                    Budget::default(),
                );
                let last = Syntax::Textbook.write(&found).unwrap();
                assert!(working.unwrap().render(Markup::Text).trim_end().ends_with(&last));
            }
        }
    });
}

#[test]
fn the_pairs_close_up_exactly_when_the_claim_holds() {
    property(100, |Case(mut rng)| {
        let (left, budget) = (random::fsm(&mut rng), Budget::default());
        let right = match rng.u8(..3) {
            0 => left.minimize(budget).unwrap(),
            _ => random::fsm(&mut rng),
        };
        for (working, witness) in [
            (Working::equal(&left, &right, budget), left.refute_equal(&right, budget)),
            (Working::included(&left, &right, budget), left.refute_included(&right, budget)),
        ] {
            let text = working.unwrap().render(Markup::Markdown);
            let wanted = match witness.unwrap() {
                None => "No new pair appears".into(),
                Some(witness) if witness.word.is_empty() => "side accepts ε,".into(),
                Some(witness) => format!("side accepts {},", witness.word),
            };
            assert!(text.contains(&wanted), "{wanted}\n{text}");
        }
    });
}

#[test]
fn an_order_takes_names_with_commas_and_explains_a_slip() {
    let folder = Folder::new();
    folder.write("sets.mc", "fsm x\nstart \"{p}\"\nfinal \"{p,q}\"\n\"{p}\" -> \"{p,q}\": a");
    for order in ["{p,q},{p}", "{p, q}, {p}", "\"{p,q}\" {p}"] {
        let steps = folder.run(&format!("regex --steps --order '{order}' sets.mc")).out;
        let steps = steps.lines().filter(|line| line.starts_with("Eliminate")).join(" ");
        assert_eq!(steps, "Eliminate {p,q}. Eliminate {p}.");
    }
    for (order, message) in
        [("R1", "is `r1` meant?"), ("r1,r1", "twice"), ("r0,x", "leaves out r1, r2")]
    {
        assert!(folder.run(&format!("regex --order {order} thirds.mc")).err.contains(message));
    }
}

#[test]
fn what_is_no_expression_is_refused() {
    let folder = Folder::new();
    for (operand, message) in [
        ("thirds.mc", "no expression"),
        ("missing.mc", "no such file"),
        ("re:a^b", "anchor"),
        ("book:a^60000", "limit"),
    ] {
        let err = folder.run(&format!("automaton '{operand}'")).err;
        assert!(err.contains(message), "{err}");
    }
}

#[test]
fn a_small_budget_runs_out() {
    let small = Budget::default().with_states(2);
    let expression = Reader::new().operand("book:(a+b)*abb").unwrap().expression().unwrap();
    for method in [Thompson, Glushkov, Antimirov, Brzozowski] {
        assert!(matches!(Fsm::from_written(&expression, method, small), Err(Error::Exhausted(_))));
    }
    let fsm = built("book:(a+b)*abb", Brzozowski).unwrap();
    for method in [Elimination, Arden, Kleene, Blocks] {
        let found = fsm.to_expression_by(method, &[], Budget::default().with_steps(2));
        assert!(matches!(found, Err(Error::Exhausted(_))));
    }
}

#[test]
fn latex_has_every_sign_of_the_workings() {
    let folder = Folder::new();
    let automata = ["thompson", "glushkov", "antimirov", "brzozowski"]
        .map(|method| format!("automaton --method {method} (a+b)⁺Σ"));
    let expressions =
        ["arden", "kleene", "blocks"].map(|method| format!("regex --method {method} thirds.mc"));
    for call in automata.iter().chain(&expressions).chain([&"equal thirds.mc thirds.mc".into()]) {
        let sheet = folder.run(&format!("{call} --steps --to latex")).out;
        assert!(sheet.contains("\\begin") && !sheet.contains("U+"), "{sheet}");
    }
}

#[test]
fn a_matrix_too_wide_for_a_page_is_listed() {
    let fsm: Fsm = "  0 1\n->p p q\n*q p r\nr r q".parse().unwrap();
    let (method, syntax) = (ExpressionMethod::Blocks, Syntax::Textbook);
    let working = Working::expression_by(&fsm, method, &[], syntax, Budget::default()).unwrap();
    let text = working.render(Markup::Text);
    assert!(text.contains("M*[p,p] = ((1(10*1)*+ε)0)*\n") && text.contains(" N* ║"), "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 88), "{text}");
}
