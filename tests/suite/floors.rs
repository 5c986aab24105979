//! The architecture: a module uses only those below it, and only `host` reaches the outside world.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use regex::Regex;

use crate::support::in_project;

/// From the bottom up. `kind` and `code` only give public paths to what is below them.
const ORDER: &str = "limits stack signs budget error host algebra text \
                     machine dsm fsm grammar pda transducer turing program weighted any formats render \
                     translate verify working law grade commands workbench kind code";

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|e| e == "rs").then(|| path.into())),
    }
}

/// Without its comments, strings and unit tests.
fn code_of(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    let text = text.split("#[cfg(test)]").next().unwrap();
    let skipped = Regex::new(r##"(?s)r#".*?"#|'\\?"'|"(\\.|[^"\\])*"|//[^\n]*"##).unwrap();
    skipped.replace_all(text, "").into()
}

/// The first name of each path that `code` begins with `root::`.
fn names_after(root: &str, code: &str) -> BTreeSet<String> {
    let first_word = Regex::new(r"^\s*(\w+)").unwrap();
    let mut names = BTreeSet::new();
    for rest in code.split(&format!("{root}::")).skip(1) {
        let mut starts = vec![0];
        let mut depth = 0;
        for (at, c) in rest.char_indices().take_while(|_| rest.starts_with('{')) {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => starts.push(at + 1),
                _ => {}
            }
        }
        let words = starts.into_iter().filter_map(|at| first_word.captures(&rest[at..]));
        names.extend(words.map(|word| word[1].to_owned()));
    }
    names
}

/// Each file of the library, with the module at the top that it belongs to.
fn library() -> Vec<(String, PathBuf)> {
    let source = in_project("src");
    let module = |file: &Path| {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        top.to_str().unwrap().trim_end_matches(".rs").to_owned()
    };
    let files = rust_files(&source).into_iter().map(|file| (module(&file), file));
    files.filter(|(module, _)| module != "bin" && module != "lib").collect()
}

#[test]
fn a_module_uses_only_those_below_it() {
    let root = code_of(&in_project("src/lib.rs"));
    let mut home: BTreeMap<String, String> = BTreeMap::new();
    for module in ORDER.split(' ') {
        home.extend(
            names_after(&format!("use {module}"), &root)
                .into_iter()
                .map(|name| (name, module.into())),
        );
    }
    let height = |name: &str| {
        let module = home.get(name).map_or(name, String::as_str);
        ORDER
            .split(' ')
            .position(|known| known == module)
            .unwrap_or_else(|| panic!("{name} has no floor"))
    };
    assert_eq!(height("Fsm"), height("fsm"));
    for (module, file) in library() {
        for used in names_after("crate", &code_of(&file)) {
            assert!(height(&used) <= height(&module), "{} uses {used}", file.display());
        }
    }
}

#[test]
fn the_files_of_a_folder_of_jobs_form_no_circle() {
    for (folder, parent) in
        [("src/formats", "super"), ("src/commands", "super"), ("src/bin/matrix-code", "crate")]
    {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for entry in in_project(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let parent = if path.is_dir() { folder.trim_start_matches("src/") } else { parent };
            let mut used: BTreeSet<_> = rust_files(&path)
                .iter()
                .flat_map(|file| names_after(parent, &code_of(file)))
                .collect();
            used.extend(
                rust_files(&path.join("mod.rs"))
                    .iter()
                    .filter(|file| file.exists())
                    .flat_map(|file| names_after("super", &code_of(file))),
            );
            used.remove(&name);
            uses.insert(name, used);
        }
        assert!(uses.len() > 3, "{folder}");
        while let Some(leaf) =
            uses.iter().find(|(_, used)| used.iter().all(|name| !uses.contains_key(name)))
        {
            let leaf = leaf.0.clone();
            uses.remove(&leaf);
        }
        assert!(uses.is_empty(), "{folder} has a circle among {:?}", uses.keys());
    }
}

#[test]
fn only_the_host_reaches_the_outside_world() {
    let outside = Regex::new(
        r"std::(fs|process|thread|env|net)\b|\b(Instant|SystemTime|tempfile|which::)|io::std(in|out|err)|\be?println!|\.(exists|try_exists|is_file|is_dir|is_symlink|read_dir|canonicalize|metadata)\(",
    )
    .unwrap();
    let reaching: BTreeSet<_> = library()
        .into_iter()
        .filter(|(_, file)| outside.is_match(&code_of(file)))
        .map(|(module, file)| if module == "host" { module } else { file.display().to_string() })
        .collect();
    assert_eq!(reaching, ["host".to_owned()].into());
}

#[test]
fn no_more_than_three_files_tell_the_kinds_apart() {
    let variant = Regex::new(r"(AnyMachine|Self)::(Fsm|Turing|Code)\(").unwrap();
    let tells = |code: String| code.contains("AnyMachine") && variant.is_match(&code);
    let files: Vec<_> = library().into_iter().filter(|(_, file)| tells(code_of(file))).collect();
    assert!((1..=3).contains(&files.len()), "{files:?}");
}
