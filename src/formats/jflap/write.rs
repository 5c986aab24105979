//! Writes JFLAP 7 files.
//!
//! What JFLAP has no place for, such as the head's first square, goes in a processing instruction
//! that it ignores. States that are there only to make JFLAP behave alike are listed in it too, so
//! that we read back the very machine that we wrote.

use std::fmt::Write as _;

use itertools::Itertools;

use super::turing::BLANK;
use crate::algebra::CharSet;
use crate::formats::Written;
use crate::machine::unused_name;
use crate::render::escape;
use crate::turing::{Action, Move, Read, Write};
use crate::{Error, Fsm, Result, StateId, Turing};

/// Transitions of one file, and the longest range that is written symbol by symbol. JFLAP's
/// simulator forgets empty words after a range, so ranges are used only where they must be.
const MOST_TRANSITIONS: usize = 500_000;
const SPELT_OUT: usize = 128;

#[derive(Default)]
struct File {
    names: Vec<String>,
    start: usize,
    finals: Vec<bool>,
    /// The ends of each, and the elements after them.
    transitions: Vec<(usize, usize, String)>,
    settings: String,
}

fn refuse(why: &str) -> Error {
    Error::Invalid(format!("JFLAP's format cannot hold this machine: {why}; use mc"))
}

fn text(text: &str) -> Result<String> {
    match text
        .chars()
        .find(|&c| c < ' ' && !"\t\n\r".contains(c) || c == '\u{fffe}' || c == '\u{ffff}')
    {
        Some(c) => Err(refuse(&format!("XML has no way to write {c:?}"))),
        None => Ok(escape::xml(text)
            .replace('\t', "&#9;")
            .replace('\n', "&#10;")
            .replace('\r', "&#13;")),
    }
}

impl File {
    fn add_state(&mut self, wanted: &str) -> usize {
        self.names.push(unused_name(wanted, self.names.len(), |name| {
            self.names.len() < 1_000 && self.names.iter().any(|used| used == name)
        }));
        self.finals.push(false);
        self.names.len() - 1
    }

    fn add(&mut self, from: usize, to: usize, elements: String) -> Result<()> {
        self.transitions.push((from, to, elements));
        if self.transitions.len() > MOST_TRANSITIONS {
            Err(refuse(&format!("it passes the limit of {MOST_TRANSITIONS} transitions")))
        } else {
            Ok(())
        }
    }

    fn set(&mut self, key: &str, numbers: impl IntoIterator<Item = i64>) {
        _ = write!(self.settings, " {key}={}", numbers.into_iter().format(","));
    }

    /// A column for each distance from the start, and a last one for what it does not reach.
    fn positions(&self) -> Vec<(usize, usize)> {
        let graph = petgraph::graphmap::DiGraphMap::<usize, ()>::from_edges(
            self.transitions.iter().map(|&(from, to, _)| (from, to)),
        );
        let distances = petgraph::algo::dijkstra(&graph, self.start, None, |_| 1usize);
        let last = distances.values().max().map_or(0, |most| most + 1);
        let mut filled = vec![0; last + 1];
        let place = |state| {
            let column = distances.get(&state).copied().unwrap_or(last);
            filled[column] += 1;
            // Staggered, so that a long arc does not run through the states between its ends.
            (80 + 150 * column, 130 * filled[column] + 45 * (column % 2) - 40)
        };
        (0..self.names.len()).map(place).collect()
    }

    fn finish(self, kind: &str) -> Result<String> {
        let mut xml =
            String::from("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n");
        xml.extend(
            (!self.settings.is_empty()).then(|| format!("<?matrix-code{}?>\n", self.settings)),
        );
        _ = writeln!(xml, "<structure>\n\t{kind}\n\t<automaton>");
        for (id, (x, y)) in self.positions().into_iter().enumerate() {
            let flags = [(id == self.start, "<initial/>"), (self.finals[id], "<final/>")]
                .iter()
                .filter(|flag| flag.0)
                .map(|flag| flag.1)
                .join("");
            _ = writeln!(
                xml,
                "\t\t<state id=\"{id}\" name=\"{}\"><x>{x}.0</x><y>{y}.0</y>{flags}</state>",
                text(&self.names[id])?
            );
        }
        for (from, to, elements) in &self.transitions {
            _ = writeln!(
                xml,
                "\t\t<transition><from>{from}</from><to>{to}</to>{elements}</transition>"
            );
        }
        Ok(xml + "\t</automaton>\n</structure>\n")
    }
}

pub fn fsm(fsm: &Fsm) -> Result<Written> {
    let names =
        (0..fsm.state_count()).map(|state| fsm.state_name(StateId::new(state)).into()).collect();
    let mut file =
        File { names, finals: fsm.nfa.finals[..fsm.state_count()].to_vec(), ..File::default() };
    file.start = if let [only] = fsm.nfa.starts[..] { only as usize } else { file.add_state("S") };
    for &start in fsm.nfa.starts.iter().filter(|_| fsm.nfa.starts.len() > 1) {
        file.add(file.start, start as usize, "<read/>".into())?;
    }
    let mut has_ranges = false;
    for (from, to, cell) in fsm.written_cells() {
        for pattern in cell.patterns() {
            let word: Option<String> = pattern
                .iter()
                .map(|class| {
                    class.single().filter(|&c| c != '[' && (c != ',' || pattern.len() == 1))
                })
                .collect();
            let (mut at, steps) = (
                from.index(),
                word.map_or_else(|| pattern.iter().map(labels).collect(), |word| vec![vec![word]]),
            );
            for (position, labels) in steps.iter().enumerate() {
                let next = if position + 1 == steps.len() {
                    to.index()
                } else {
                    file.add_state(&format!("w{}", file.names.len()))
                };
                has_ranges |= labels.iter().any(|label| label.starts_with('['));
                labels.iter().try_for_each(|label| {
                    file.add(at, next, format!("<read>{}</read>", text(label)?))
                })?;
                at = next;
            }
        }
    }
    if !fsm.nfa.uses_every_letter() {
        file.set(
            "alphabet",
            fsm.alphabet().ranges().iter().flat_map(|&(low, high)| [low as i64, high as i64]),
        );
    }
    let warning = "JFLAP's simulator skips an empty word directly after a range; `minimize` first to have none";
    let warnings =
        Vec::from_iter((has_ranges && fsm.nfa.has_empty_words()).then(|| warning.into()));
    Ok(Written { text: file.finish("<type>fa</type>")?, warnings })
}

fn labels(class: &CharSet) -> Vec<String> {
    match class.len() <= SPELT_OUT {
        true => class.chars().map(|c| if c == '[' { "[[-[]".into() } else { c.into() }).collect(),
        false => class.ranges().iter().map(|(low, high)| format!("[{low}-{high}]")).collect(),
    }
}

struct TuringFile<'a> {
    turing: &'a Turing,
    file: File,
    added: Vec<usize>,
    /// Where a symbol is sent that a later `~` must not take.
    stuck: Option<usize>,
}

pub fn turing(turing: &Turing) -> Result<Written> {
    let (machine, setup) = (turing.machine(), &turing.setup);
    if setup.tapes > 5 || setup.head.abs() > 1_000 {
        return Err(refuse("it has more than 5 tapes, or its head starts far from the input"));
    }
    let names = machine.written_states().map(|state| machine.state_name(state).into()).collect();
    let finals = machine.written_states().map(|state| machine.is_final(state)).collect();
    let file = File { names, finals, start: turing.start().index(), ..File::default() };
    let mut writer = TuringFile { turing, file, added: Vec::new(), stuck: None };
    machine.written_states().try_for_each(|state| writer.column(state))?;
    writer.lead_in()?;
    let mut warnings = Vec::new();
    if turing.quintuples().any(|(from, _, _)| machine.is_final(from)) {
        warnings.push("the rules that leave a final state are left out: they are never taken, and JFLAP refuses them".into());
    }
    if turing
        .quintuples()
        .any(|(_, rule, _)| rule.symbols().is_some_and(|symbols| symbols.contains(&'!')))
    {
        warnings.push(
            "JFLAP itself takes `!` for \"any symbol but\", so it will not run this file".into(),
        );
    }
    let TuringFile { mut file, added, .. } = writer;
    let aliases = setup
        .aliases
        .iter()
        .copied()
        .chain((setup.blank != BLANK).then_some(setup.blank))
        .collect_vec();
    for (key, chars) in [
        ("aliases", Some(aliases).filter(|all| !all.is_empty())),
        ("marker", setup.marker.map(|c| vec![c])),
        ("input", setup.input.as_ref().map(|input| input.chars().collect())),
    ] {
        chars.into_iter().for_each(|chars| file.set(key, chars.iter().map(|&c| c as i64)));
    }
    if !added.is_empty() {
        file.set("added", added.iter().map(|&state| state as i64));
    }
    let tapes =
        if setup.tapes > 1 { format!("<tapes>{}</tapes>", setup.tapes) } else { String::new() };
    Ok(Written { text: file.finish(&format!("<type>turing</type>{tapes}"))?, warnings })
}

impl TuringFile<'_> {
    fn symbol(&self, symbol: char) -> Result<String> {
        match symbol {
            _ if symbol == self.turing.blank() => Ok(String::new()),
            '~' | BLANK => {
                Err(refuse(&format!("it gives the symbol {symbol} a meaning of its own")))
            }
            _ => text(&symbol.to_string()),
        }
    }

    fn add(
        &mut self,
        (from, to): (usize, usize),
        reads: &[String],
        actions: impl Iterator<Item = (Write, Move)>,
    ) -> Result<()> {
        let mut elements = String::new();
        for (tape, (read, (write, motion))) in reads.iter().zip(actions).enumerate() {
            let on =
                if reads.len() > 1 { format!(" tape=\"{}\"", tape + 1) } else { String::new() };
            let write =
                if let Write::Symbol(symbol) = write { self.symbol(symbol)? } else { "~".into() };
            let motion = ["L", "S", "R"][(motion.offset() + 1) as usize];
            _ = write!(
                elements,
                "<read{on}>{read}</read><write{on}>{write}</write><move{on}>{motion}</move>"
            );
        }
        self.file.add(from, to, elements)
    }

    /// States that walk JFLAP's head, which starts on square 0, to ours.
    fn lead_in(&mut self) -> Result<()> {
        let (head, reads) =
            (self.turing.setup.head, vec!["~".to_owned(); self.turing.tape_count()]);
        if head != 0 {
            self.file.set("head", [head]);
            self.file.set("start", [self.file.start as i64]);
        }
        for _ in 0..head.abs() {
            let earlier = self.file.add_state("head");
            let moves = [if head > 0 { Move::Right } else { Move::Left }]
                .into_iter()
                .chain(std::iter::repeat(Move::Stay));
            self.add(
                (earlier, self.file.start),
                &reads,
                moves.map(|motion| (Write::Same, motion)),
            )?;
            self.file.start = earlier;
            self.added.push(earlier);
        }
        Ok(())
    }

    /// A case for each way to pick a named symbol or `~` on each tape, those with fewer `~` first.
    fn cases(&self, state: StateId) -> Result<Vec<Vec<(char, bool)>>> {
        let rules = || self.turing.rules(state).iter().map(|(_, rule)| rule);
        if let Some(exact) = rules().map(|rule| rule.symbols()).collect::<Option<Vec<_>>>() {
            return Ok(exact
                .into_iter()
                .unique()
                .map(|symbols| symbols.into_iter().map(|c| (c, true)).collect())
                .collect());
        }
        let named = |action: &Action| match &action.read {
            Read::Except(symbols) if symbols.contains(char::MAX) => symbols.complement(),
            Read::Except(symbols) => symbols.clone(),
            Read::Symbol(symbol) => (*symbol).into(),
            Read::Other => CharSet::default(),
        };
        let named = (0..self.turing.tape_count())
            .map(|tape| CharSet::union_of(&rules().map(|rule| named(&rule.0[tape])).collect_vec()))
            .collect_vec();
        if named.iter().map(|symbols| symbols.len() + 1).fold(1, usize::saturating_mul)
            > MOST_TRANSITIONS / 10
        {
            return Err(refuse("its wildcards stand for too many cases"));
        }
        let choices = named.iter().map(|symbols| {
            symbols
                .chars()
                .map(|c| (c, true))
                .chain(symbols.complement().first().map(|c| (c, false)))
                .collect_vec()
        });
        Ok(choices
            .multi_cartesian_product()
            .sorted_by_key(|case| case.iter().filter(|(_, is_named)| !is_named).count())
            .collect())
    }

    fn column(&mut self, state: StateId) -> Result<()> {
        let (turing, cases) = (self.turing, self.cases(state)?);
        let rules = |case: &[(char, bool)]| {
            turing.applicable(state, &case.iter().map(|pair| pair.0).collect_vec()).collect_vec()
        };
        let (ruled, bare): (Vec<_>, Vec<_>) =
            cases.iter().partition(|case| !rules(case).is_empty());
        let wild =
            ruled.iter().filter(|case| case.iter().any(|(_, is_named)| !is_named)).collect_vec();
        let lone_exception = bare
            .iter()
            .exactly_one()
            .ok()
            .filter(|case| case.len() == 1 && case[0].1)
            .map(|case| case[0].0);
        for case in &cases {
            let read = |&(symbol, is_named): &(char, bool)| match (is_named, lone_exception) {
                (true, _) => self.symbol(symbol),
                (false, Some(but)) => Ok(format!(
                    "!{}",
                    Some(self.symbol(but)?).filter(|text| !text.is_empty()).unwrap_or(BLANK.into())
                )),
                (false, None) => Ok("~".into()),
            };
            let (reads, rules): (Vec<_>, _) = (case.iter().map(read).try_collect()?, rules(case));
            let is_covered = || {
                wild.iter().any(|general| {
                    general.iter().zip(case).all(|(general, own)| !general.1 || general == own)
                })
            };
            if rules.is_empty() && lone_exception.is_none() && is_covered() {
                let stuck = self.stuck.unwrap_or_else(|| self.file.add_state("stuck"));
                self.added.extend(self.stuck.replace(stuck).is_none().then_some(stuck));
                self.add(
                    (state.index(), stuck),
                    &reads,
                    std::iter::repeat((Write::Same, Move::Stay)),
                )?;
            }
            for (to, rule) in rules {
                self.add(
                    (state.index(), to.index()),
                    &reads,
                    rule.0.iter().map(|action| (action.write, action.motion)),
                )?;
            }
        }
        Ok(())
    }
}
