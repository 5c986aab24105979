//! The output is what was asked for.

use crate::support::Folder;

#[test]
fn an_extension_means_the_same_on_every_command() {
    let folder = Folder::new();
    let forms = [
        ("svg", "<svg"),
        ("DOT", "digraph"),
        ("jff", "<structure"),
        ("mata", "@NFA"),
        ("c", "#include"),
    ];
    let commands = ["minimize", "star --steps", "convert", "show", "draw", "translate"];
    for (extension, sign) in forms {
        let calls = commands.map(|command| format!("{command} thirds.mc"));
        for call in calls.iter().map(String::as_str).chain(["example thirds"]) {
            assert_eq!(folder.run(&format!("{call} -o made.{extension}")).status, 0, "{call}");
            let made = folder.read(&format!("made.{extension}"));
            assert!(made.contains(sign), "{call} -o .{extension}: {made}");
        }
    }
    for (call, sign) in
        [("minimize", "tikzpicture"), ("minimize --steps", "tabular"), ("show", "tabular")]
    {
        folder.run(&format!("{call} thirds.mc -o made.tex"));
        assert!(folder.read("made.tex").contains(sign), "{call}");
    }
}

#[test]
fn a_result_that_is_no_machine_is_not_written_into_a_picture() {
    let folder = Folder::new();
    for call in ["words thirds.mc", "regex thirds.mc", "law E=E", "show --star thirds.mc"] {
        let reply = folder.run(&format!("{call} -o made.svg"));
        assert!(reply.status == 2 && reply.err.contains(".svg"), "{call}");
        assert!(!folder.path("made.svg").exists());
    }
}

#[test]
fn the_working_eliminates_the_given_states_and_remarks_on_a_shorter_expression() {
    let folder = Folder::new();
    let arcs = "u -> u: 1\nu -> v: 0\nv -> v: 0\nv -> w: 1\nw -> v: 0\nw -> u: 1";
    folder.write("ends.mc", format!("fsm ends\nstart u\nfinal w\n{arcs}"));
    let steps = folder.run("regex --steps --syntax book ends.mc").out;
    assert!(["u", "v", "w"].iter().all(|state| steps.contains(&format!("Eliminate {state}."))));
    assert!(steps.trim_end().ends_with("same language is\n\n    (0+1)*01"), "{steps}");
}

#[test]
fn a_complete_working_has_a_row_for_the_dead_state() {
    let folder = Folder::new();
    for command in ["determinize", "minimize"] {
        let has_row = |flags| {
            let steps = folder.run(&format!("{command} --steps --to md {flags} book:ab")).out;
            steps.rsplit("| state |").next().unwrap().contains("\n| ∅ | ∅ | ∅ |")
        };
        assert_eq!(["--complete", ""].map(has_row), [true, false], "{command}");
    }
}

#[test]
fn a_report_does_not_replace_the_machine_that_it_is_about() {
    let folder = Folder::new();
    folder.run("example gcd -o gcd.mc");
    let program = folder.read("gcd.mc");
    for line in ["verify --solver none gcd.mc -o gcd.mc", "run gcd.mc a=1 b=1 -o ./gcd.mc"] {
        assert!(folder.run(line).err.contains("would replace gcd.mc"), "{line}");
        assert_eq!(folder.read("gcd.mc"), program);
    }
    assert_eq!(folder.run("convert gcd.mc -o gcd.mc").status, 0);
}
