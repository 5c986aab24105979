//! The layout for machines of class size, and labels as books set them.

use fastrand::Rng;
use itertools::Itertools;
use matrix_code::formats::Reader;
use matrix_code::render::{Diagram, LayoutStyle};

use crate::support::{Case, property};

type Point = (f64, f64);

fn diagram(text: &str) -> Diagram {
    Reader::new().text("m", text).unwrap().machine.diagram().unwrap()
}

/// What an SVG shows.
struct Picture {
    /// Each state's centre and radius.
    states: Vec<(Point, f64)>,
    /// Points along each arc.
    arcs: Vec<Vec<Point>>,
    labels: Vec<(Point, String)>,
    description: String,
}

impl Picture {
    fn of(diagram: &Diagram) -> Self {
        let svg = diagram.to_svg().unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let within = |class: &'static str, tag: &'static str| {
            let groups =
                document.descendants().filter(move |g| g.attribute("class") == Some(class));
            groups.map(move |group| group.children().filter(move |node| node.has_tag_name(tag)))
        };
        let number = |node: roxmltree::Node, key| node.attribute(key).unwrap().parse().unwrap();
        let circle = |node| ((number(node, "cx"), number(node, "cy")), number(node, "r"));
        let label =
            |node| ((number(node, "x"), number(node, "y") - 5.0), node.text().unwrap().into());
        let description = document.descendants().find(|node| node.has_tag_name("desc")).unwrap();
        Self {
            states: within("state", "circle")
                .flat_map(|circles| circles.take(1))
                .map(circle)
                .collect(),
            arcs: within("arc", "path")
                .flatten()
                .map(|path| along(path.attribute("d").unwrap()))
                .collect(),
            labels: within("arc", "text").flatten().map(label).collect(),
            description: description.text().unwrap().into(),
        }
    }

    fn texts(&self) -> Vec<&str> {
        self.labels.iter().map(|(_, text)| text.as_str()).collect()
    }
}

fn along(path: &str) -> Vec<Point> {
    let numbers = path.split(['M', 'C', ' ', ',']).filter_map(|number| number.parse::<f64>().ok());
    let points: Vec<Point> = numbers.tuples().collect();
    let at = |step| {
        let t = f64::from(step) / 60.0;
        let between = |(a, b): (Point, Point)| (a.0 + t * (b.0 - a.0), a.1 + t * (b.1 - a.1));
        (0..3).fold(points.clone(), |points, _| {
            points.into_iter().tuple_windows().map(between).collect()
        })[0]
    };
    (0..=60).map(at).collect()
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn random_dfa(rng: &mut Rng) -> String {
    let count = rng.usize(2..=8);
    let arcs = itertools::iproduct!(0..count, ['a', 'b']);
    let mut arcs =
        arcs.map(|(from, symbol)| format!("q{from} -> q{}: {symbol}", rng.usize(..count)));
    format!("fsm random\nstart q0\nfinal q1\n{}", arcs.join("\n"))
}

#[test]
fn nothing_overlaps_in_a_machine_of_class_size() {
    property(25, |Case(mut rng)| {
        let text = random_dfa(&mut rng);
        let Picture { states, arcs, labels, .. } = Picture::of(&diagram(&text));
        let on_arcs = arcs.iter().flatten().copied().collect_vec();
        for [a, b] in states.iter().array_combinations() {
            assert!(distance(a.0, b.0) > a.1 + b.1, "{text}");
        }
        for &(centre, radius) in &states {
            assert!(on_arcs.iter().all(|&point| distance(point, centre) > radius - 1.0), "{text}");
            assert!(labels.iter().all(|label| distance(label.0, centre) > radius + 4.0), "{text}");
        }
        for [a, b] in labels.iter().array_combinations() {
            assert!(distance(a.0, b.0) > 9.0, "{text}");
        }
        for (centre, _) in &labels {
            assert!(on_arcs.iter().all(|&point| distance(point, *centre) > 4.0), "{text}");
        }
    });
}

#[test]
fn a_chain_runs_from_left_to_right_and_a_diamond_is_symmetric() {
    let centres =
        |text| Picture::of(&diagram(text)).states.iter().map(|state| state.0).collect_vec();
    let chain = centres("fsm m\nstart p\np -> q: a\nq -> r: b\nr -> s: c\nfinal s");
    assert!(chain.iter().tuple_windows().all(|(a, b)| a.0 < b.0 && a.1 == b.1), "{chain:?}");
    let fork = centres(
        "fsm m\nstart s\ns -> p: a\ns -> q: b\np -> t: a\nq -> u: b\nt -> t: a\nu -> u: b\nfinal t u",
    );
    assert!(fork[1].0 == fork[2].0 && fork[1].1 + fork[2].1 == 2.0 * fork[0].1, "{fork:?}");
}

#[test]
fn positions_are_followed_unless_the_layout_is_tidied() {
    let placed = diagram("fsm m\nstart p\np -> q: a\nq -> r: b\nfinal r\nat p 300 60\nat q 60 240");
    let states = Picture::of(&placed).states;
    assert_eq!([states[0].0, states[1].0], [(300.0, 60.0), (60.0, 240.0)]);
    assert!(states[..2].iter().all(|other| distance(other.0, states[2].0) > 60.0));
    let tidied = Picture::of(&placed.with_layout(LayoutStyle::Tidy)).states;
    assert!(tidied[0].0.0 < tidied[1].0.0);
}

#[test]
fn labels_are_set_as_in_a_book() {
    let label =
        |cell: &str| Picture::of(&diagram(&format!("fsm m\nS -> H: {cell}"))).texts().join(" ");
    assert_eq!(label("a | b | nil | \"if\""), "a, b, if, ε");
    assert_eq!(label("[0-9] | [a-d]"), "0–9, a, b, c, d");
    assert_eq!(label("\",\" | \" \" | \"ε\""), "␣, ‘,’, ‘ε’");
    assert_eq!(label("[^a]"), "[^a]");
    let turing = Picture::of(&diagram("tm m\nstart p\nfinal q\np a q X R\np _ q _ L"));
    assert_eq!(turing.texts(), ["a → X, R", "␣ → ␣, L"]);
    assert!(
        turing.description.starts_with("A diagram of 2 states. Start: p. Final: q. From p to q")
    );
}

#[test]
fn tikz_is_written_as_by_hand() {
    let text = "fsm m\nstart q0\nfinal q_yes\nq0 -> q0: a\nq0 -> q_yes: b | ε\nq_yes -> q0: a";
    let tikz = diagram(text).to_tikz(false).unwrap();
    for line in [
        r"\node[state, initial] (q0) at (0,0) {$q_0$};",
        r"\node[state, accepting] (q_yes) at (1,0) {$q_{",
        r"(q0) edge[loop above] node {$a$} (q0)",
        r"(q0) edge[bend left=20] node {$b, \varepsilon$} (q_yes)",
    ] {
        assert!(tikz.contains(line), "{line} in {tikz}");
    }
    let alike = diagram("fsm m\nstart q0\nfinal q_0\nq0 -> q_0: a").to_tikz(false).unwrap();
    assert!(!alike.contains("$q_0$"), "{alike}");
}
