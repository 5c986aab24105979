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

#[test]
fn each_commands_help_has_an_example_that_runs() {
    let folder = Folder::new();
    folder.write("class/one.mc", folder.read("thirds.mc"));
    let help = folder.run("--help").out;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help" && name != "workbench")
        .collect();
    assert!(commands.len() >= 30, "{commands:?}");
    for command in commands {
        let help = folder.run(&format!("{command} --help")).out;
        for line in help.split("Example:\n").nth(1).expect(command).lines() {
            let status = folder.run(line.trim().strip_prefix("matrix-code ").unwrap()).status;
            let has_missing_answers = line.contains("--feedback") && status == 1;
            let is_incomplete = command == "verify" && status == 3;
            assert!(status == 0 || has_missing_answers || is_incomplete, "{line}");
        }
    }
}

#[test]
fn every_example_machine_is_bundled() {
    let folder = Folder::new();
    assert_eq!(
        matrix_code::formats::examples().count(),
        folder.path("").read_dir().unwrap().count()
    );
    assert_eq!(folder.run("example parens").out, folder.read("parens.mc"));
}

#[test]
fn colour_goes_only_where_it_is_wanted() {
    let folder = Folder::new();
    let is_coloured = |variables: &[(&str, &str)]| {
        let mut command = folder.command("run decimal.mc 1");
        crate::support::Reply::of(command.env_remove("NO_COLOR").envs(variables.iter().copied()))
            .out
            .contains('\x1b')
    };
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[]) && !is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
