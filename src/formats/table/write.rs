//! The cells of a machine's transition table, spelt so that they read back.

use std::fmt::Write as _;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::grid::{BOX_BARS, outside, plain_character};
use super::{names, symbols};
use crate::algebra::CharSet;
use crate::algebra::chars::is_invisible;
use crate::fsm::nfa::{EMPTY, Nfa};
use crate::machine::unused_name;
use crate::signs::looks_empty;
use crate::text::tex::read;
use crate::turing::{Move, Read, Write};
use crate::{Error, Result, Transducer, Turing};

/// A spreadsheet takes a cell that begins with one of these for a formula.
pub(crate) const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// The headings, and then the rows. Each begins with the cell on the left.
pub(crate) type HeadingsAndRows = (Vec<String>, Vec<Vec<String>>);

/// Whether every form of table gives `c` back, at least inside quotes. In LaTeX, `⟨` can begin
/// a code point.
fn survives(c: char) -> bool {
    !is_invisible(c)
        && plain_character(c) == c
        && !BOX_BARS.contains(c)
        && c != '⟨'
        && read::comes_back(c)
}

fn code_point(c: char, text: &mut String) {
    _ = write!(text, "\\u{{{:x}}}", c as u32);
}

fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted += "\\n",
            '\t' => quoted += "\\t",
            _ if survives(c) => quoted.push(c),
            _ => code_point(c, &mut quoted),
        }
    }
    quoted + "\""
}

fn spell_state(name: &str) -> String {
    let is_tame = |c: char| survives(c) && !" \"\\|$;:=".contains(c);
    let is_plain = name.starts_with(|c: char| c.is_alphanumeric() || "({[∅".contains(c))
        && name.chars().all(is_tame)
        && !name.contains("_{")
        && outside(name, true).iter().all(|&(_, c)| c != ',')
        && is_balanced(name)
        && names::unmarked(name).1 == name
        && names::name(name) == name
        && name.strip_suffix('F').is_none_or(|stem| stem.chars().all(char::is_alphabetic));
    if is_plain { name.into() } else { quoted(name) }
}

fn is_balanced(name: &str) -> bool {
    let mut depth = 0;
    let never_negative = name.chars().all(|c| {
        depth += i32::from("({[".contains(c)) - i32::from(")}]⟩".contains(c));
        depth >= 0
    });
    never_negative && depth == 0 && !["(,", "[,", "{,"].iter().any(|odd| name.contains(odd))
}

/// A symbol, in quotes if it is among `special` or could be misread anywhere.
fn spell_symbol(c: char, special: &str) -> String {
    let is_plain = survives(c) && !looks_empty(c) && !" \"\\|Σ".contains(c) && !special.contains(c);
    if is_plain { c.into() } else { quoted(&c.to_string()) }
}

fn spell_class(class: &CharSet) -> String {
    class.bracketed(|c, text| match survives(c) && !" \"|${".contains(c) {
        true => text.push(c),
        false => code_point(c, text),
    })
}

fn spell_letters(letters: &CharSet) -> String {
    match letters.len() {
        1 => letters.chars().map(|c| spell_symbol(c, "")).collect(),
        2 | 3 => letters.chars().map(|c| spell_symbol(c, ",'$([{)]}⟩")).join(", "),
        _ => spell_class(letters),
    }
}

fn label(name: &str, is_start: bool, is_final: bool) -> String {
    format!("{}{}{name}", if is_start { "→ " } else { "" }, if is_final { "* " } else { "" })
}

/// The shortest dash that is none of the states' `keys`.
fn dash(keys: &FxHashSet<String>) -> String {
    (1..).map(|length| "-".repeat(length)).find(|dash| !keys.contains(dash)).unwrap_or_default()
}

/// A column for each class of symbols, and one for ε if the automaton needs it.
pub(crate) fn automaton(nfa: &Nfa) -> HeadingsAndRows {
    let plain = nfa.distinct_names();
    let keys: FxHashSet<_> = plain.iter().map(|name| names::key(name)).collect();
    let is_also_set = |name: &str| {
        names::in_braces(name).is_some()
            && names::members(name).iter().all(|member| keys.contains(&names::key(member)))
    };
    let spell = |name: &String| if is_also_set(name) { quoted(name) } else { spell_state(name) };
    let spelt = plain.iter().map(spell).collect_vec();
    // The subset construction has a state named ∅.
    let nothing = if keys.contains("∅") { dash(&keys) } else { "∅".into() };

    let mut letters = (0..nfa.alphabet.len() as u32).collect_vec();
    let mut headings = vec![String::from("state")];
    headings.extend(letters.iter().map(|&letter| spell_letters(nfa.alphabet.class(letter))));
    if nfa.has_empty_words() || letters.is_empty() {
        letters.push(EMPTY);
        headings.push("ε".into());
    } else if let [_, .., before, last] = &mut headings[..]
        && symbols::resembles_empty_word(before, last)
    {
        *last = quoted(last);
    }
    let row = |state: u32| {
        let is_start = nfa.starts.binary_search(&state).is_ok();
        let mut row = vec![label(&spelt[state as usize], is_start, nfa.is_final(state))];
        for &letter in &letters {
            let targets = nfa.arcs_on(state, letter).map(|to| &spelt[to as usize]).join(", ");
            row.push(if targets.is_empty() { nothing.clone() } else { targets });
        }
        row
    };
    let mut rows = nfa.states().map(row).collect_vec();
    if nfa.starts.is_empty() {
        // With no mark at all, the first row would be taken for the start.
        let name = unused_name("S", plain.len(), |name| keys.contains(name));
        let mut row = vec![nothing; headings.len()];
        row[0] = label(&name, true, false);
        rows.push(row);
    }
    (headings, rows)
}

/// A column for each thing that a rule reads, with the blank last.
pub(crate) fn turing(turing: &Turing) -> Result<HeadingsAndRows> {
    if turing.tape_count() > 1 {
        return Err(Error::Invalid(format!(
            "a transition table is for one tape, and this machine has {}; \
             `convert --to quintuples` lists its rules",
            turing.tape_count()
        )));
    }
    let (machine, blank) = (turing.machine(), turing.blank());
    let symbol = |c| spell_symbol(c, ",;$([{)]}⟩");
    let name = |state| match machine.state_name(state) {
        name if name.contains([',', '(', '{', '[']) => quoted(name),
        name => spell_state(name),
    };
    let mut reads: IndexSet<_> =
        turing.quintuples().map(|(_, rule, _)| rule.actions()[0].read.clone()).collect();
    reads.insert(Read::Symbol(blank));
    reads.sort_by_key(|read| match read {
        Read::Symbol(c) => (u8::from(*c == blank), *c),
        _ => (2, ' '),
    });
    check_size(machine.written_states().len(), reads.len())?;
    let mut cells = vec![vec![Vec::new(); reads.len()]; machine.written_states().len()];
    for (from, rule, to) in turing.quintuples() {
        let action = &rule.actions()[0];
        let write = match action.write {
            Write::Symbol(c) => symbol(c),
            Write::Same => "same".into(),
        };
        let motion = match action.motion {
            Move::Left => 'L',
            Move::Right => 'R',
            Move::Stay => 'S',
        };
        let column = reads.get_index_of(&action.read).expect("every read has a column");
        cells[from.index()][column].push(format!("({}, {write}, {motion})", name(to)));
    }
    let mut notes = Vec::new();
    if blank != '_' {
        notes.push(format!("blank {}", symbol(blank)));
    }
    if turing.setup.head != 0 {
        notes.push(format!("head {}", turing.setup.head));
    }
    let corner =
        if notes.is_empty() { "state".into() } else { format!("state ({})", notes.join(", ")) };
    let heading = |read: &Read| match read {
        Read::Symbol(c) => spell_symbol(*c, ""),
        Read::Except(symbols) => spell_class(&symbols.complement()),
        Read::Other => "other".into(),
    };
    let row = |(state, cells): (_, Vec<Vec<String>>)| {
        let cell =
            |rules: Vec<String>| if rules.is_empty() { "-".into() } else { rules.join(", ") };
        let label = label(&name(state), machine.is_initial(state), machine.is_final(state));
        [label].into_iter().chain(cells.into_iter().map(cell)).collect()
    };
    let headings = [corner].into_iter().chain(reads.iter().map(heading)).collect();
    Ok((headings, machine.written_states().zip(cells).map(row).collect()))
}

pub(crate) fn check_size(rows: usize, columns: usize) -> Result<()> {
    let most = crate::limits::TRANSITION_CELLS;
    if rows.saturating_mul(columns + 1) <= most {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "a transition table of {rows} states and {columns} columns passes the limit of {most} cells; \
         `minimize` may shrink the machine, and `convert` lists its transitions"
    )))
}

/// A Mealy machine's cells are `q/x`. A Moore machine's outputs have the last column.
pub(crate) fn transducer(transducer: &Transducer) -> HeadingsAndRows {
    let (machine, mut reads) = (transducer.machine(), transducer.reads());
    if reads.is_empty() {
        reads.push("");
    }
    let nothing = dash(&machine.states().map(|at| names::key(machine.state_name(at))).collect());
    let is_plain = |word: &str| word.chars().all(|c| c.is_ascii_alphanumeric());
    let name = |state| match machine.state_name(state) {
        name if name.contains(['/', '{']) || names::is_nothing(name) => quoted(name),
        name => spell_state(name),
    };
    let output = |word: &str| match word {
        "" => "ε".into(),
        _ if is_plain(word) && !names::is_nothing(word) && word != "F" => word.into(),
        _ => quoted(word),
    };
    let heading = |read: &&str| match read.parse() {
        Ok(symbol) => spell_symbol(symbol, ""),
        Err(_) if read.is_empty() => "ε".into(),
        Err(_) => quoted(read),
    };
    let row = |state| {
        let mut cells = vec![Vec::new(); reads.len()];
        for (step, to) in transducer.moves_from(state) {
            cells[reads.partition_point(|read| read[..] < step.read[..])].push(
                match transducer.is_moore() {
                    true => name(*to),
                    false => format!("{}/{}", name(*to), output(&step.write)),
                },
            );
        }
        let cell =
            |moves: Vec<String>| if moves.is_empty() { nothing.clone() } else { moves.join(", ") };
        let mut row = vec![label(&name(state), machine.is_initial(state), false)];
        row.extend(cells.into_iter().map(cell));
        row.extend(transducer.is_moore().then(|| output(transducer.output_of(state))));
        row
    };
    let mut headings = vec![String::from("state")];
    headings.extend(reads.iter().map(heading));
    headings.extend(transducer.is_moore().then(|| "output".into()));
    (headings, machine.written_states().map(row).collect())
}
