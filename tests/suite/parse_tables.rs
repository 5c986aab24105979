//! FIRST, FOLLOW and the parsers' tables, held to their definitions.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use matrix_code::grammar::ParserClass::{self, Lalr, Ll1, Lr1, Slr};
use matrix_code::grammar::{ParseTable, Symbol, TableAction};
use matrix_code::{Budget, Error, Grammar};
use serde_json::json;

use crate::random_grammars::{derived, grammars};
use crate::support::{Folder, words};

const CLASSES: [ParserClass; 4] = [Ll1, Slr, Lalr, Lr1];
const SUMS: &str = "grammar sums\nE -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

/// Terminals, with `None` for the empty word or the end of the input.
type Lookaheads = BTreeSet<Option<usize>>;
/// A rule (`None` is S' → S), the place of its dot, and a lookahead.
type Items = BTreeSet<(Option<usize>, usize, Option<usize>)>;

fn table(grammar: &Grammar, class: ParserClass) -> ParseTable<'_> {
    grammar.parse_table(class, Budget::default()).unwrap()
}

fn lookaheads(grammar: &Grammar) -> impl Iterator<Item = Option<usize>> {
    (0..grammar.terminals().len()).map(Some).chain([None])
}

fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    let variables = (0..grammar.variables().len()).map(Symbol::Variable);
    variables.chain((0..grammar.terminals().len()).map(Symbol::Terminal))
}

fn first_of(form: &[Symbol], first: &[Lookaheads], then: &Lookaheads) -> Lookaheads {
    form.iter().rev().fold(then.clone(), |after, &symbol| match symbol {
        Symbol::Terminal(terminal) => [Some(terminal)].into(),
        Symbol::Variable(variable) => {
            let go_on = |own: &Option<usize>| own.map_or(after.clone(), |_| [*own].into());
            first[variable].iter().flat_map(go_on).collect()
        }
    })
}

/// The books' iteration, for a grammar without useless symbols.
fn slow_sets(grammar: &Grammar) -> [Vec<Lookaheads>; 2] {
    let mut sets = [(); 2].map(|()| vec![Lookaheads::new(); grammar.variables().len()]);
    sets[1][0].insert(None);
    loop {
        let [first, follow] = sets.clone();
        for rule in grammar.rules() {
            sets[0][rule.head].extend(first_of(&rule.body, &first, &[None].into()));
            for (at, &symbol) in rule.body.iter().enumerate() {
                if let Symbol::Variable(used) = symbol {
                    sets[1][used].extend(first_of(
                        &rule.body[at + 1..],
                        &first,
                        &follow[rule.head],
                    ));
                }
            }
        }
        if sets == [first, follow] {
            return sets;
        }
    }
}

fn body(grammar: &Grammar, rule: Option<usize>) -> &[Symbol] {
    rule.map_or(&[Symbol::Variable(0)], |rule| &grammar.rules()[rule].body)
}

fn closure(grammar: &Grammar, first: &[Lookaheads], mut items: Items) -> Items {
    let mut waiting = items.iter().copied().collect_vec();
    while let Some((rule, dot, next)) = waiting.pop() {
        let [Symbol::Variable(head), rest @ ..] = &body(grammar, rule)[dot..] else { continue };
        for next in first_of(rest, first, &[next].into()) {
            let rules = grammar.rules().iter().positions(|rule| rule.head == *head);
            waiting
                .extend(rules.map(|rule| (Some(rule), 0, next)).filter(|&new| items.insert(new)));
        }
    }
    items
}

/// For each state of the table, Knuth's sets of items that the same stacks lead to.
fn canonical_sets(grammar: &Grammar, table: &ParseTable) -> BTreeMap<usize, BTreeSet<Items>> {
    let [first, _] = slow_sets(grammar);
    let mut found = BTreeMap::<usize, BTreeSet<Items>>::new();
    let mut waiting = vec![(0, Items::from([(None, 0, None)]))];
    while let Some((state, kernel)) = waiting.pop() {
        let items = closure(grammar, &first, kernel);
        if found.entry(state).or_default().insert(items.clone()) {
            for symbol in symbols(grammar) {
                let moving = items.iter().filter(|i| body(grammar, i.0).get(i.1) == Some(&symbol));
                let kernel: Items =
                    moving.map(|&(rule, dot, next)| (rule, dot + 1, next)).collect();
                assert_eq!(table.goto(state, symbol).is_none(), kernel.is_empty(), "{grammar:?}");
                waiting.extend(table.goto(state, symbol).map(|target| (target, kernel)));
            }
        }
    }
    found
}

fn trimmed_grammars() -> impl Iterator<Item = Grammar> {
    // More than 32 terminals need a second word of bits.
    let many = (0..40).map(|n| format!("t{n} A u{n} | t{n} B t{n}")).join(" | ");
    let wide = format!("grammar g\nS -> {many}\nA -> c | ε\nB -> c").parse().unwrap();
    grammars(600).chain([wide]).filter(|g| !g.is_empty()).map(|grammar| grammar.trim())
}

#[test]
fn first_follow_and_the_ll1_table_are_those_of_the_books() {
    for grammar in trimmed_grammars() {
        let [first, follow] = slow_sets(&grammar);
        let (sets, table) =
            (grammar.first_and_follow(Budget::default()).unwrap(), table(&grammar, Ll1));
        for head in 0..first.len() {
            assert_eq!(sets.first(head).collect::<Lookaheads>(), first[head], "{grammar:?}");
            assert_eq!(sets.follow(head).collect::<Lookaheads>(), follow[head], "{grammar:?}");
            for next in lookaheads(&grammar) {
                let rules = grammar.rules().iter().positions(|rule| {
                    rule.head == head && first_of(&rule.body, &first, &follow[head]).contains(&next)
                });
                assert!(
                    table.actions(head, next).eq(rules.map(TableAction::Expand)),
                    "{grammar:?}"
                );
            }
        }
    }
}

#[test]
fn the_lr_tables_are_the_canonical_sets_of_items_or_those_merged() {
    for (grammar, class) in trimmed_grammars().cartesian_product([Slr, Lalr, Lr1]) {
        let (table, [_, follow]) = (table(&grammar, class), slow_sets(&grammar));
        let sets = canonical_sets(&grammar, &table);
        let core = |items: &Items| {
            let kept = |&(rule, dot, next)| (rule, dot, Option::filter(next, |_| class == Lr1));
            items.iter().map(kept).collect::<Items>()
        };
        assert_eq!(table.states(), Some(sets.values().flatten().map(core).unique().count()));
        let mut conflicts = Vec::new();
        for (&state, merged) in &sets {
            assert!(merged.iter().map(core).all_equal());
            for next in lookaheads(&grammar) {
                let reduces = |&&(rule, dot, own): &&(Option<usize>, usize, Option<usize>)| {
                    let head = rule.map(|rule| grammar.rules()[rule].head).filter(|_| class == Slr);
                    dot == body(&grammar, rule).len()
                        && head.map_or(own == next, |head| follow[head].contains(&next))
                };
                let reductions = merged.iter().flatten().filter(reduces);
                let reductions =
                    reductions.map(|i| i.0.map_or(TableAction::Accept, TableAction::Reduce));
                let shift = next.and_then(|next| table.goto(state, Symbol::Terminal(next)));
                let want: BTreeSet<_> = reductions.chain(shift.map(TableAction::Shift)).collect();
                conflicts.extend((want.len() > 1).then_some((state, next)));
                assert!(table.actions(state, next).eq(want), "{class} {grammar:?}");
            }
        }
        assert_eq!(table.conflicts().map(|c| (c.row, c.lookahead)).collect_vec(), conflicts);
    }
}

#[test]
fn a_table_never_gives_a_wrong_verdict_and_hesitates_only_at_a_conflict() {
    let mut without_conflicts = 0;
    for grammar in grammars(400) {
        let (language, trimmed) = (derived(&grammar, 5), grammar.trim());
        for class in CLASSES {
            let is_clean = !table(&trimmed, class).has_conflicts();
            assert_eq!(grammar.is_in_class(class, Budget::default()).unwrap(), is_clean);
            without_conflicts += usize::from(is_clean);
            let table = table(&grammar, class);
            for word in words("ab", 5).into_iter().chain(["ac".into()]) {
                match table.accepts(&word, Budget::default().with_steps(10_000)).unwrap() {
                    Some(verdict) => assert_eq!(verdict, language.contains(&word), "{grammar:?}"),
                    None => assert!(!is_clean, "{class} {word} {grammar:?}"),
                }
            }
        }
    }
    assert!(without_conflicts > 200, "{without_conflicts}");
}

#[test]
fn a_language_is_finite_when_its_long_words_run_out() {
    for grammar in grammars(400) {
        // The most terminals in a word. 100 stands for any more: a finite language has at most 3⁴.
        let mut longest = vec![None; grammar.variables().len()];
        let mut before = Vec::new();
        while longest != before {
            before = longest.clone();
            for rule in grammar.rules() {
                let parts = rule.body.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(_) => Some(1),
                    Symbol::Variable(variable) => before[variable],
                });
                let sum = parts.sum::<Option<usize>>().map(|sum| sum.min(100));
                longest[rule.head] = longest[rule.head].max(sum);
            }
        }
        assert_eq!(grammar.is_finite(), longest[0] != Some(100), "{grammar:?}");
    }
}

#[test]
fn reductions_that_would_never_end_are_a_rejection() {
    // After x, SLR reduces A → ε on d again and again, because d follows A elsewhere.
    let grammar: Grammar = "grammar g\nS -> x L | A d\nL -> A L b | c\nA -> ε".parse().unwrap();
    let budget = Budget::default().with_steps(100);
    assert_eq!(table(&grammar, Slr).accepts("xd", budget).unwrap(), Some(false));
}

#[test]
fn a_budget_that_runs_out_is_no_answer() {
    let sums: Grammar = SUMS.parse().unwrap();
    for budget in [Budget::default().with_states(5), Budget::default().with_steps(5)] {
        assert!(matches!(sums.is_in_class(Lr1, budget), Err(Error::Exhausted(_))));
    }
}

#[test]
fn show_names_the_classes_and_their_conflicts() {
    let folder = Folder::new();
    folder.write("g.mc", "grammar g\nS -> L = R | R | U\nL -> * R | $\nR -> L\nU -> U u\n");
    let facts = folder.run("show --json g.mc").json();
    let keys = ["ll1", "slr", "lalr", "lr1", "language", "useless", "end_marker"];
    assert_eq!(
        json!(keys.map(|key| &facts[key])),
        json!([false, false, true, true, "infinite", ["U"], "#"])
    );
    assert_eq!(
        (&facts["first"]["S"], &facts["follow"]["L"]),
        (&json!(["*", "$"]), &json!(["=", "#"]))
    );
    let conflict = "shift/reduce conflict in state 2, after L, with = next: shift for S → L · = R, or reduce by R → L";
    assert!(folder.run("show g.mc").out.contains(conflict));
    assert!(folder.run("show g.mc --to html").out.contains("<th scope=\"col\">FOLLOW</th>"));
}

#[test]
fn parse_shows_the_states_and_the_moves_of_the_dragon_book() {
    let folder = Folder::new();
    folder.write("g.mc", SUMS);
    for (method, states) in [("slr", 12), ("lalr", 12), ("lr1", 22)] {
        let reply = folder.run(&format!("parse --json --method {method} g.mc id*id")).json();
        assert_eq!((&reply["states"], &reply["conflicts"]), (&json!(states), &json!(0)));
        assert_eq!(folder.run(&format!("parse --method {method} g.mc id+*id")).status, 1);
    }
    let steps = folder.run("parse --method slr --steps g.mc id*id+id").out;
    let steps = steps.split_whitespace().join(" ");
    assert!(steps.contains("9 ║ r1 │ s7 │ │ r1 │ │ r1 │"), "{steps}");
    assert!(steps.contains("7 ║ 0 2 7 10 │ T * F │ + id $ │ reduce by T → T * F"), "{steps}");

    let hesitant = folder.run("parse --method ll1 --steps g.mc id");
    assert_eq!(hesitant.status, 0);
    assert!(hesitant.err.contains("not LL(1)") && hesitant.out.contains("The parser stops"));
}
