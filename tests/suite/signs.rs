//! A textbook's signs mean what the textbook means, and what is in doubt gets a warning.

use matrix_code::algebra::CharSet;
use matrix_code::formats::{self, Format, Reader};
use matrix_code::fsm::Syntax;
use matrix_code::{AnyMachine, Budget, Fsm, Law};

use crate::support::{Folder, operand};

fn assert_equal(left: &Fsm, right: &Fsm, about: &str) {
    assert_eq!(left.refute_equal(right, Budget::default()).unwrap(), None, "{about}");
}

fn warnings(operand: &str) -> Vec<String> {
    let loaded = Reader::new().operand(operand).unwrap();
    loaded.warnings.iter().map(|warning| warning.render(false)).collect()
}

#[test]
fn each_spelling_has_its_meaning_and_no_warning() {
    for (textbook, practical) in [
        ("a+ϵ", "a?"),
        ("a+𝜀", "a?"),
        ("a ∪ Λ", "a?"),
        (r"a+\varepsilon", "a?"),
        (r"$\left(a \cup \lambda\right)^\ast b^{+}$", "a*b+"),
        (r"\{a,b\}^* \cdot \mathtt{c}", "[ab]*c"),
        (r"\alpha\beta", "αβ"),
        (r"a+Ø+\emptyset+{}", "a"),
        ("a∘b⁺", "ab+"),
        ("a³b¹²1", "a{3}b{12}1"),
        ("a^1 2", "a2"),
        ("{a,b}*{ab, ε}", "[ab]*(ab)?"),
        ("0{0,1}*", "0[01]*"),
        ("{a{b,c},d}", "a[bc]|d"),
        ("Σ*abΣ", "[ab]*ab[ab]"),
        (r"\{\Σ\,\U\}", r"\{Σ,U\}"),
        ("UP+steps", "UP|steps"),
    ] {
        let text = format!("book:{textbook}");
        assert_equal(&operand(&text), &Fsm::from_regex(practical).unwrap(), textbook);
        assert_eq!(warnings(&text), [""; 0]);
    }
}

#[test]
fn a_doubtful_sign_stays_a_letter_and_both_spellings_are_given() {
    for (text, word, sign, letter) in [
        ("book:a U b", "aUb", "`∪`", r"`\U`"),
        ("book:a.b", "a.b", "`a·b`", r"`\.`"),
        ("book:(a,b)", "a,b", "`{a,b}`", r"`\,`"),
        ("book:ab?", "ab?", "`(a+ε)`", r"`\?`"),
        ("book:[a]", "[a]", "`{a,b}`", r"`\[`"),
        ("book:a+eps", "eps", "`ε`", "`e p s`"),
        (r"book:\epsilom", "epsilom", "TeX", "`e p s i l o m`"),
        ("book:a+φ", "φ", "`∅`", r"`\φ`"),
        ("book:a{3}", "a3", "`a^3`", "`·`"),
        ("book:a{", "a{", "`{a,b}`", r"`\{`"),
        ("re:[ab]|ϵ", "ϵ", "`()`", "`[ϵ]`"),
    ] {
        assert!(operand::<Fsm>(text).accepts(word), "{text}");
        let said = warnings(text).concat();
        assert!(said.contains(sign) && said.contains(letter), "{text}: {said}");
    }
    let cell = Reader::new().text("m", "fsm m\nS -> H: ϵ").unwrap();
    assert!(cell.warnings[0].help().unwrap().contains("\"ϵ\""));
}

#[test]
fn every_letter_that_is_printed_reads_back_in_silence() {
    let ranges = [' '..='\u{500}', '\u{1d00}'..='\u{2320}', '\u{1d6a0}'..='\u{1d7ff}'];
    for letter in ranges.into_iter().flatten() {
        let fsm = Fsm::builder("m").cell("S", "A", letter).cell("A", "H", "cup").build().unwrap();
        let expression = fsm.language();
        let loaded = [
            Reader::new()
                .operand(&format!("book:{}", Syntax::Textbook.write(&expression).unwrap())),
            Reader::new().text("m", &formats::write(&fsm.into(), Format::Mc).unwrap().text),
        ];
        for copy in loaded.map(Result::unwrap) {
            assert_eq!(copy.warnings, [], "{letter}");
            assert!(
                Fsm::try_from(copy.machine).unwrap().accepts(&format!("{letter}cup")),
                "{letter}"
            );
        }
    }
}

#[test]
fn sigma_takes_in_the_other_operand_until_it_is_settled() {
    let (open, binary): (Fsm, Fsm) = (operand("book:Σ*1"), operand("book:(0+1)*1"));
    assert_equal(&open, &binary, "open");
    assert!(open.intersect(&binary, Budget::default()).unwrap().accepts("01"));
    let settled = open.widen(&'2'.into()).unwrap();
    assert_equal(&settled, &operand("book:(1+2)*1"), "settled");
    assert!(settled.refute_equal(&binary, Budget::default()).unwrap().is_some());

    let folder = Folder::new();
    assert_eq!(folder.run("run book:Σ*1 001").status, 0);
    assert_eq!(folder.run("run --alphabet 1,2 book:Σ*1 001").status, 1);
    assert!(folder.run("words book:Σ*1").err.contains("Σ stands for 1 alone"));
    assert!(folder.run("equal book:Σ book:∅").err.contains("Σ has no symbol"));
}

#[test]
fn epsilon_as_an_input_is_the_empty_word_unless_it_is_a_symbol() {
    let plain: AnyMachine = operand::<Fsm>("book:a*").into();
    assert_eq!(
        ["ε", "Λ", r"\epsilon", "εa", "eps"].map(|w| plain.input(w)),
        ["", "", "", "εa", "eps"]
    );
    let greek: AnyMachine = operand::<Fsm>("re:[α-ω]").into();
    assert_eq!(["ε", "Λ"].map(|word| greek.input(word)), ["ε", ""]);
}

#[test]
fn subscripted_variables_are_distinct_and_named_in_a_witness() {
    let witness = |law: &str| {
        let found = law.parse::<Law>().unwrap().refute(Budget::default()).unwrap();
        found.map(|witness| witness.word)
    };
    assert_eq!(witness("x_0 x_1 = x₁x₀").as_deref(), Some("x₀x₁"));
    assert_eq!(witness("E E' = E' E").as_deref(), Some("EE'"));
    assert_eq!(witness(r"x_{10}⁺ \cup \epsilon = x₁₀*"), None);
    assert_eq!(witness("E F* ⊆ Σ*"), None);
}

#[test]
fn constants_that_look_unmeant_in_a_law_get_a_warning() {
    let warns = |law: &str| !law.parse::<Law>().unwrap().warnings().is_empty();
    for law in
        ["x0 x1 = x1 x0", "x0 y = y x0", "x2 y = xy", "(0+1)*1 = (0+1)*", "01 = 10", "E U F = F"]
    {
        assert!(warns(law), "{law}");
    }
    for law in ["E0 = 0", "E1 = E", "0* = 1", "1 + EE* = E*", "3E + 0 = 1·E", r"E \cdot1 = E\cup0"]
    {
        assert!(!warns(law), "{law}");
    }
}

#[test]
fn an_alphabet_is_read_as_people_mean_it() {
    for list in ["abc", "a,b,c", "a, b, c", "a b c", "{a, b,c}", "a-c", "[a-c]", "Σ = {a,b-c}"] {
        assert_eq!(CharSet::from_list(list), ('a'..='c').into(), "{list}");
    }
    for symbols in ["+-0", "ab,", "ab ", "[]", "[()]", "{}", ",", "a-"] {
        assert_eq!(CharSet::from_list(symbols), symbols.chars().collect(), "{symbols}");
    }
}

#[test]
fn a_negated_class_mentions_every_symbol() {
    let cells: Fsm = "fsm m\nstart p\nfinal p\np -> p: [^x]".parse().unwrap();
    for (fsm, symbol) in [(operand("re:[^x]*"), "x"), (operand(r"re:[\D]*"), "7"), (cells, "x")] {
        assert!(fsm.complement(Budget::default()).unwrap().accepts(symbol));
    }
    let dot: Fsm = operand("re:.");
    let copy: Fsm = formats::write(&dot.clone().into(), Format::Mc).unwrap().text.parse().unwrap();
    assert_eq!(copy.alphabet(), dot.alphabet());
}

#[test]
fn a_class_is_negated_rightly_at_the_surrogate_gap() {
    for pattern in [r"[^\x{D7FF}\x{E000}]", r"[a[^\x{D700}-\x{D7FF}\p{Co}]]", r"(?i)\P{C}"] {
        let fsm = Fsm::from_regex(pattern).unwrap();
        assert_eq!(["\u{d7ff}", "\u{e000}", "b"].map(|w| fsm.accepts(w)), [false, false, true]);
    }
}
