//! Diagrams in each format, and the page in a real browser.

use std::process::Command;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{Folder, Reply};

const AWKWARD: &str = "fsm \"a&b\"\nstart \"{q0,q1}\"\nfinal \"q₀\"\n\"{q0,q1}\" -> \"a\\\"b\\\\\": \"\\\\\" | # | %\n\
    \"a\\\"b\\\\\" -> \"</script>\": [^a] | \"$_^~\"\n\"</script>\" -> \"q₀\": ε | 中\n\"q₀\" -> \"q₀\": \"[\" | é";

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(|node| {
            node.descendants().filter(|part| part.is_text()).flat_map(|part| part.text()).collect()
        })
        .collect()
}

fn check_svg(folder: &Folder, path: &str) {
    folder.write("odd.mc", AWKWARD);
    let draw = |arguments: &str| {
        Reply::of(folder.command(&format!("draw --to svg {arguments}")).env("PATH", path)).out
    };
    for name in ["{q0,q1}", "a\"b\\", "</script>", "q₀"] {
        assert!(texts(&draw("odd.mc")).contains(&name.into()), "{name}");
    }
    assert!(texts(&draw("primes3.mc")).contains(&"B && p[n]*p[n] <= j".into()));
    assert_eq!(draw("merge2.mc"), draw("merge2.mc"));
    let lit = draw("thirds.mc 11")
        .lines()
        .filter(|line| line.contains("#c2410c"))
        .map(|line| line.split('"').nth(3).unwrap().to_owned())
        .join(" ");
    assert_eq!(lit, "arc-0-1 arc-1-0 state-0 state-1 label-0-1 label-1-0");
}

#[test]
fn svg_needs_no_graphviz_and_png_says_that_it_does() {
    let folder = Folder::new();
    check_svg(&folder, "");
    let png = Reply::of(folder.command("draw decimal.mc -o made.png").env("PATH", ""));
    assert!(png.status == 2 && png.err.contains("Graphviz") && !folder.path("made.png").exists());
    let vast = folder.run("draw --to svg re:a{500}");
    assert!(vast.status == 2 && vast.err.contains("too large"));
}

#[test]
#[ignore = "needs dot"]
fn graphviz_lays_out_svg_and_makes_png_and_pdf() {
    let folder = Folder::new();
    check_svg(&folder, &std::env::var("PATH").unwrap());
    let without = |line: &str| Reply::of(folder.command(line).env("PATH", "")).out;
    let (usual, layered) = ("draw --to svg parens.mc", "draw --to svg --layout graphviz parens.mc");
    assert_eq!(folder.run(usual).out, without(usual));
    assert_ne!(folder.run(layered).out, without(layered));
    for (file, magic) in [("made.png", &b"\x89PNG"[..]), ("made.pdf", b"%PDF")] {
        assert_eq!(folder.run(&format!("draw primes3.mc N=3 -o {file}")).status, 0);
        assert!(std::fs::read(folder.path(file)).unwrap().starts_with(magic));
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn tikz_tables_and_workings_compile() {
    let folder = Folder::new();
    folder.write("odd.mc", AWKWARD.replace('中', "ş"));
    let parts = [
        "draw --to tikz odd.mc",
        "draw --to tikz primes3.mc N=3",
        "draw --to tikz parens.mc",
        "show --to latex odd.mc",
        "show --to latex merge2.mc",
        "minimize --steps --to latex odd.mc",
        "regex --steps --to latex odd.mc",
    ];
    let body = parts
        .map(|line| Some(folder.run(line)).filter(|reply| reply.status == 0).expect(line).out)
        .join("\n");
    folder.write("sheet.tex", format!("\\documentclass{{article}}\\usepackage{{tikz}}\\begin{{document}}\n{body}\\end{{document}}"));
    folder.run("draw thirds.mc --standalone -o alone.tex");
    for file in ["sheet.tex", "alone.tex"] {
        let reply = Reply::of(
            Command::new("pdflatex").args(["-halt-on-error", file]).current_dir(folder.path("")),
        );
        assert_eq!(reply.status, 0, "{}", reply.out);
    }
}

/// What the page shows after each of `actions`: a key, a button's id, or a place on the slider.
fn browse(arguments: &str, actions: Value, width: u32) -> Vec<Value> {
    let folder = Folder::new();
    assert_eq!(folder.run(&format!("draw {arguments} -o run.html")).status, 0);
    let script = r##"const texts = (query) => Array.from(document.querySelectorAll(query), (element) => element.textContent).join(" ");
        const seen = ACTIONS.map((action) => {
          const slider = document.getElementById("slider");
          if (typeof action === "number") { slider.value = action; slider.dispatchEvent(new Event("input")); }
          else if (document.getElementById(action)) document.getElementById(action).click();
          else document.body.dispatchEvent(new KeyboardEvent("keydown", { key: action, bubbles: true }));
          return { status: texts("#status"), column: texts("th.column"), cell: texts("td.cell"), row: texts("th.row"), arc: texts(".arc.lit text"),
            live: texts("svg .live text"), consumed: texts(".consumed"), head: texts(".head"), changed: texts(".changed"), stuck: texts("th.stuck"),
            ending: texts("#ending:not([hidden])"), cut: texts("#cut:not([hidden])"), fits: document.documentElement.scrollWidth <= innerWidth };
        });
        document.body.textContent = "@@" + encodeURIComponent(JSON.stringify(seen)) + "@@";"##;
    let page = folder.write(
        "run.html",
        format!(
            "{}<script type=module>{}</script>",
            folder.read("run.html"),
            script.replace("ACTIONS", &actions.to_string())
        ),
    );
    let mut chromium = Command::new("chromium");
    chromium.args("--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --dump-dom".split(' '));
    chromium.args(
        (Reply::of(Command::new("id").arg("-u")).out.trim() == "0").then_some("--no-sandbox"),
    );
    let reply = Reply::of(
        chromium
            .arg(format!("--window-size={width},900"))
            .arg(format!("--user-data-dir={}", folder.path("profile").display()))
            .arg(page),
    );
    let mut parts = reply.out.split("@@").nth(1).expect(&reply.err).split('%').skip(1);
    let bytes = parts.by_ref().flat_map(|part| {
        [u8::from_str_radix(&part[..2], 16).unwrap()].into_iter().chain(part[2..].bytes())
    });
    serde_json::from_slice(&bytes.collect_vec()).unwrap()
}

fn shows(seen: &Value, wanted: Value) {
    wanted
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&seen[key], value, "{key} in {seen}"));
}

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_by_key_button_and_slider() {
    let seen = browse("decimal.mc -12", json!(["ArrowRight", "next", 4, "back", "Home"]), 1200);
    shows(
        &seen[0],
        json!({"column": "S", "cell": "+ | - | ε", "row": "A", "arc": "+, -, ε", "consumed": "-", "head": "1", "ending": "Accepted in H after 4 steps"}),
    );
    shows(
        &seen[1],
        json!({"column": "A", "cell": "[0-9]", "row": "B", "live": "B H", "consumed": "- 1"}),
    );
    shows(&seen[2], json!({"row": "H"}));
    shows(&seen[3], json!({"column": "B", "row": "B", "ending": "Accepted in H after 4 steps"}));
    shows(&seen[4], json!({"status": "Step 0 of 4: start in S. Live states: S, A", "cell": ""}));

    shows(
        &browse("parens.mc A()A", json!([2]), 1200)[0],
        json!({"cell": ") -> X;L", "changed": "X", "head": "("}),
    );
    let seen = browse("primes2.mc N=3", json!(["next", "End"]), 500);
    shows(&seen[0], json!({"changed": "2 3 2", "fits": true}));
    assert!(
        seen[1]["stuck"] == "B"
            && seen[1]["ending"].as_str().unwrap().contains("stopped by p[n]*p[n] > j")
    );
    shows(
        &browse("primes3.mc N=1000", json!(["last"]), 1200)[0],
        json!({"cut": "(The first 2,000 steps can be shown.)"}),
    );
    let seen = browse("decimal.mc '1</script><i>'", json!(["End"]), 1200);
    shows(
        &seen[0],
        json!({"head": "<", "ending": "Rejected in B after 2 steps: no cell reads on into \"</script><i>\""}),
    );
}
