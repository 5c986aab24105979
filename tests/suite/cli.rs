//! What scripts rely on: exit statuses, streams and output files.

use std::process::Stdio;

use crate::support::Folder;

#[test]
fn the_exit_status_is_the_verdict() {
    let folder = Folder::new();
    for (line, status) in [
        ("run decimal.mc -123 --trace", 0),
        ("run decimal.mc 1 --5 -x", 1),
        ("run missing.mc 1", 2),
        ("run decimal.mc", 2),
        ("run --head -1 bb:1RB1LB_1LA1RZ", 0),
        ("run --max-steps 5 bb:1RB1LB_1LA1RZ", 3),
    ] {
        assert_eq!(folder.run(line).status, status, "{line}");
    }
    let limited = folder.run("run --json --max-steps 5 bb:1RB1LB_1LA1RZ");
    assert!(limited.json()["outcome"] == "limit" && limited.err.contains("--max-steps"));
}

#[test]
fn a_closed_pipe_keeps_the_verdict_and_prints_nothing() {
    let folder = Folder::new();
    folder.write("words.txt", "1\n".repeat(50_000) + "x\n");
    let mut command = folder.command("run decimal.mc --inputs words.txt");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn an_output_file_is_replaced_whole_or_not_at_all() {
    let folder = Folder::new();
    folder.write("kept.mc", "precious");
    assert_eq!(folder.run("convert decimal.mc --to quintuples -o kept.mc").status, 2);
    assert_eq!(folder.read("kept.mc"), "precious");
    assert_eq!(folder.run("convert list.mc -o list.mc").status, 0);
    assert_eq!(folder.run("run list.mc [1,2]").status, 0);
}
