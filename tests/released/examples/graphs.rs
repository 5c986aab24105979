// Draws the paper's machines into `graphs/`: `cargo run --example graphs`.

use std::path::Path;

use matrix_code::formats::Reader;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for name in ["decimal", "parens", "decnum", "primes3", "merge2"] {
        let machine =
            Reader::new().file(root.join(format!("examples/machines/{name}.mc")))?.machine;
        let diagram = machine.diagram()?;
        std::fs::write(root.join(format!("graphs/{name}.dot")), diagram.to_dot())?;
        std::fs::write(root.join(format!("graphs/{name}.svg")), diagram.to_svg()?)?;
    }
    Ok(())
}
