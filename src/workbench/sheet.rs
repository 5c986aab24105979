//! The text of one machine that is open in the page.

use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::formats::{self, Draft, Format, Loaded, Reader};
use crate::{AnyMachine, Result};

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Sheet {
    pub name: String,
    pub text: String,
    /// Whether it came from the file that the workbench was started on.
    pub is_file: bool,
}

impl Sheet {
    pub fn read(&self, file: Option<&Path>) -> Result<Loaded> {
        Reader::new().text_of(&self.name, &self.text, file.filter(|_| self.is_file))
    }

    pub fn with_text(&self, text: &str) -> Self {
        Self { text: text.into(), ..self.clone() }
    }

    /// Its own text if that can be edited by line; or else `machine` written anew under its
    /// comments; or none, for a kind that has no cells to write.
    pub fn draft(&self, machine: &AnyMachine) -> Option<Draft> {
        Draft::new(&self.text).or_else(|| {
            let comments = self.text.lines().filter(|line| line.trim_start().starts_with("//"));
            let written = formats::write(machine, Format::Mc).ok()?.text;
            Draft::new(&comments.map(str::trim).chain([&*written]).join("\n"))
        })
    }
}

/// A machine to start from.
#[derive(Serialize)]
pub(super) struct Blank {
    title: &'static str,
    text: &'static str,
    /// What a cell looks like.
    hint: &'static str,
    /// What stands beside a state, if anything does.
    note: Option<&'static str>,
}

pub(super) const BLANKS: &[Blank] = &[
    Blank {
        title: "Finite automaton",
        text: "fsm untitled\n\nstart\nfinal\n",
        hint: "a, b, ε",
        note: None,
    },
    Blank {
        title: "Pushdown automaton",
        text: "pda untitled\n\nbottom Z\nstart\nfinal\n",
        hint: "a, X -> YX",
        note: None,
    },
    Blank { title: "Grammar", text: "grammar untitled\n\nS -> ε\n", hint: "a S b", note: None },
    Blank {
        title: "Mealy machine",
        text: "mealy untitled\n\nstart q0\n",
        hint: "a / x",
        note: None,
    },
    Blank {
        title: "Moore machine",
        text: "moore untitled\n\nstart q0\n",
        hint: "a, b",
        note: Some("output"),
    },
    Blank {
        title: "Turing machine",
        text: "tm untitled\n\nblank _\nstart q0\nfinal\n",
        hint: "a -> X, R",
        note: None,
    },
    Blank {
        title: "Weighted automaton",
        text: "weighted untitled over count // or probability, or tropical\n\nstart\nfinal\n",
        hint: "a / 2",
        note: Some("final weight"),
    },
    Blank {
        title: "Code matrix",
        text: "code untitled(int n, out int r)\n\nS: n >= 0\nH: r == n\n",
        hint: "n > 0; r = n",
        note: Some("condition"),
    },
];

/// An input for a bundled example, where the one that its kind suggests would show little.
pub(super) fn sample_input(example: &str) -> Option<&'static str> {
    Some(match example {
        "counter" | "nested" => "aabb",
        "balanced" => "(())()",
        "sums" => "id+id*id",
        "edges" => "00110",
        "thirds" | "remainder" => "1001",
        "ruin" => "wlww",
        "roads" => "bct",
        "tilings" => "aaaaaa",
        "decimal" => "-123",
        "parens" | "parens-matrix" => "A(()())A",
        "decnum" => "text=[45,49,50,51]",
        "gcd" => "a=252 b=105",
        "find" => "text=[1,2,1,2,3,1] pattern=[1,2,3]",
        "insertion" | "selection" | "ranks" | "distinct" => "a=[5,2,9,1,7]",
        "emerge" | "merge0" | "merge1" | "merge2" => "left=[1,4,6] right=[2,3,8]",
        "search" => "a=[1,3,4,7,9,12] key=9",
        "subset" => "items=[3,5,6,8] target=14",
        _ => return None,
    })
}

/// The hint and the note for the kind whose files begin with `keyword`.
pub(super) fn wording(keyword: &str) -> (&'static str, Option<&'static str>) {
    let blank = BLANKS.iter().find(|blank| blank.text.starts_with(keyword)).unwrap_or(&BLANKS[0]);
    (blank.hint, blank.note)
}
