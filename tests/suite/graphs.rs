//! Machines as petgraph's graphs, and the marks on their states.

use matrix_code::algebra::Words;
use matrix_code::{Budget, Fsm, Machine, MarkedState};

use crate::random;
use crate::support::{Case, property};

fn marks<T: Clone>(machine: &Machine<T>) -> Vec<MarkedState> {
    machine.written_graph().node_weights().cloned().collect()
}

#[test]
fn a_machine_comes_back_from_its_graph() {
    property(200, |Case(mut rng)| {
        let machine = random::machine(&mut rng, random::cell);
        let copy: Machine<Words> = Machine::from_graph("copy", &machine.written_graph());
        assert_eq!(marks(&copy), marks(&machine));
        assert_eq!(copy.matrix(), machine.matrix());
        assert_eq!(
            marks(&machine).len(),
            machine.states().filter(|&s| !machine.is_fresh(s)).count()
        );
    });
}

#[test]
fn nodes_that_share_a_name_stay_apart() {
    let mut graph = petgraph::Graph::new();
    let [first, second, last] = ["S", "S", "H"].map(|name| graph.add_node(name));
    graph.extend_with_edges([(first, second, 'a'), (second, last, 'b')]);
    let fsm = Fsm::builder("twins").graph(&graph).build().unwrap();
    assert_eq!(fsm.words(9, Budget::default()).unwrap(), ["ab"]);
}

#[test]
fn a_closure_and_a_power_keep_the_start_and_the_final_states() {
    property(200, |Case(mut rng)| {
        let machine = random::machine(&mut rng, |_| true);
        assert_eq!(marks(&machine.closure()), marks(&machine));
        assert_eq!(marks(&machine.power(2)), marks(&machine));
    });
}
