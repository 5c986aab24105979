// The calls that the conventional merge and the code matrix make, on the paper's four pairs of
// streams. The matrix remembers each test in its control state, so it never repeats one.

use matrix_code::Budget;
use matrix_code::code::Program;
use matrix_code::render::Table;

fn main() -> matrix_code::Result<()> {
    let programs: [(&str, Program); 2] = [
        ("eMerge", include_str!("machines/emerge.mc").parse()?),
        ("mMerge", include_str!("machines/merge2.mc").parse()?),
    ];
    let evens = |count: i64| (0..count).map(|n| 2 * n).collect::<Vec<_>>();
    let streams = [
        (vec![1765; 871], evens(1819)),
        (evens(655), vec![835; 410]),
        (evens(2894), vec![735; 365]),
        (evens(844), vec![1025; 509]),
    ];
    let mut rows = Vec::new();
    for (left, right) in streams {
        for (name, program) in &programs {
            let data =
                program.inputs([("left", left.clone().into()), ("right", right.clone().into())])?;
            let calls = program
                .run(data, Budget::default())
                .calls
                .into_iter()
                .map(|(_, count)| count.to_string());
            rows.push([name.to_string()].into_iter().chain(calls).collect());
        }
    }
    println!(
        "{}",
        Table::listing(["", "getL", "getR", "putL", "putR"].map(String::from).into(), rows)
    );
    Ok(())
}
