//! Runs every `console` block of the manual. `UPDATE_DOCS=1 cargo test docs` rewrites the output
//! that they show.
//!
//! `$ cat FILE` defines that file if it is not an example. A line `...` ends what is compared.

use std::path::PathBuf;

use crate::support::{Folder, in_project};

/// The pages whose commands need a solver.
const SOLVER_PAGES: [&str; 1] = ["verify.md"];

fn pages(with_solver: bool) -> Vec<PathBuf> {
    let pages = in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.chain([in_project("README.md")]).filter(|page| page.extension().unwrap() == "md");
    pages
        .filter(|page| SOLVER_PAGES.iter().any(|name| page.ends_with(name)) == with_solver)
        .collect()
}

fn output_of(command: &str, shown: &str, folder: &Folder) -> String {
    if let Some(file) = command.strip_prefix("cat ") {
        if !folder.path(file).exists() {
            folder.write(file, shown);
        }
        return folder.read(file);
    }
    let reply = folder.run(command.strip_prefix("matrix-code ").expect(command));
    reply.err + &reply.out
}

fn replayed(page: &str) -> String {
    let folder = Folder::new();
    let mut blocks = page.split("```console\n");
    let mut text = blocks.next().unwrap().to_owned();
    for block in blocks {
        let (block, after) = block.split_once("```\n").unwrap();
        text += "```console\n";
        for entry in format!("\n{}", block.trim_end()).split("\n$ ").skip(1) {
            let entry = format!("{entry}\n");
            let (command, shown) = entry.split_once('\n').unwrap();
            let mut output = output_of(command, shown, &folder);
            if shown.lines().last() == Some("...") {
                output = output
                    .split_inclusive('\n')
                    .take(shown.lines().count() - 1)
                    .chain(["...\n"])
                    .collect();
            }
            text += &format!("$ {command}\n{output}");
        }
        text += &format!("```\n{after}");
    }
    text
}

fn check(pages: &[PathBuf]) {
    assert!(!pages.is_empty());
    for path in pages {
        let page = std::fs::read_to_string(path).unwrap();
        let actual = replayed(&page);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, actual).unwrap();
        } else {
            let difference =
                page.lines().zip(actual.lines()).find(|(shown, actual)| shown != actual);
            assert!(page == actual, "{}: {difference:?}", path.display());
        }
    }
}

#[test]
fn the_manual_shows_what_its_commands_print() {
    check(&pages(false));
}

#[test]
#[ignore = "needs z3"]
fn the_manual_shows_what_verify_prints() {
    check(&pages(true));
}
