// One road map read in three semirings. The closure and the powers that give a machine its
// meaning also give shortest paths and numbers of paths.

use matrix_code::Machine;
use matrix_code::algebra::{Count, MinPlus, Regex};
use matrix_code::render::Table;

fn main() {
    let km = MinPlus::new;
    let roads: Machine<MinPlus> = Machine::builder("roads")
        .cell("S", "A", km(4))
        .cell("S", "B", km(1))
        .cell("B", "A", km(2))
        .cell("A", "B", km(2))
        .cell("A", "H", km(3))
        .cell("B", "H", km(9))
        .build();
    println!("The roads, δ:\n\n{}\n", Table::of(&roads));
    println!("The shortest distances, δ*:\n\n{}\n", Table::of(&roads.closure()));
    println!("From S to H: {} km", roads.meaning());
    println!("Every route: {}", roads.map(|length| Regex::atom(format!("{length}km"))).meaning());

    let counts = roads.map(|_| Count::from(1));
    for n in 1..=4 {
        let routes =
            counts.power(n).cell(roads.start(), roads.halt()).map_or("0".into(), Count::to_string);
        println!("Routes of length {n}: {routes}");
    }
}
