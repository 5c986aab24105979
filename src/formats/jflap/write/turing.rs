//! A Turing machine as JFLAP's transitions, in the order that makes its first match our rule.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use itertools::Itertools;

use super::{File, MOST_TRANSITIONS, check_class, refuse, text};
use crate::algebra::CharSet;
use crate::error::clipped;
use crate::formats::Written;
use crate::formats::jflap::turing::BLANK;
use crate::turing::{Action, Move, Read, Write};
use crate::{Result, StateId, Turing};

struct TuringFile<'a> {
    turing: &'a Turing,
    file: File,
    added: Vec<usize>,
    /// Where a symbol is sent that a later `~` must not take.
    stuck: Option<usize>,
    /// The first state in which two rules apply.
    choice: Option<StateId>,
    /// The symbols that some transition reads by name.
    read: BTreeSet<char>,
}

pub fn turing(turing: &Turing) -> Result<Written> {
    let (machine, setup) = (turing.machine(), &turing.setup);
    if setup.tapes > 5 || setup.head.abs() > 1_000 {
        return Err(refuse("it has more than 5 tapes, or its head starts far from the input"));
    }
    let names = machine.written_states().map(|state| machine.state_name(state).into()).collect();
    let finals = machine.written_states().map(|state| machine.is_final(state)).collect();
    let file = File { names, finals, start: turing.start().index(), ..File::default() };
    let mut writer = TuringFile {
        turing,
        file,
        added: Vec::new(),
        stuck: None,
        choice: None,
        read: BTreeSet::new(),
    };
    machine.written_states().try_for_each(|state| writer.column(state))?;
    writer.lead_in()?;
    let warnings = writer.differences();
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
    let text = file.finish(&format!("<type>turing</type>{tapes}"), &machine.placement)?;
    Ok(Written { text, warnings })
}

impl TuringFile<'_> {
    /// Where JFLAP would not run the file as we do.
    fn differences(&self) -> Vec<String> {
        let (turing, machine, mut warnings) = (self.turing, self.turing.machine(), Vec::new());
        if turing.quintuples().any(|(from, _, _)| machine.is_final(from)) {
            warnings.push("the rules that leave a final state are left out: they are never taken, and JFLAP refuses them".into());
        }
        if let Some(state) = self.choice {
            let state = clipped(machine.state_name(state), 40);
            warnings.push(format!("the state {state} has a choice of rules, and JFLAP does not try them all, so it may reject what we accept"));
        }
        let blank = turing.blank();
        let is_read = |symbol| symbol != blank && self.read.contains(&symbol);
        let actions = || turing.quintuples().flat_map(|(_, rule, _)| rule.actions());
        if is_read('!') {
            warnings.push(
                "JFLAP itself takes `!` for \"any symbol but\", so it will not run this file"
                    .into(),
            );
        }
        if is_read('}') || blank != '}' && actions().any(|action| action.write == '}'.into()) {
            warnings.push("JFLAP takes `}` for storing into a variable, so it may run this file differently; use another symbol".into());
        }
        if let Some(wide) = self.read.last().filter(|&&c| c.len_utf16() > 1 && c != blank) {
            warnings.push(format!(
                "to JFLAP, {wide:?} is two characters, which no square can hold; use another symbol"
            ));
        }
        let input = turing.default_input().unwrap_or_default();
        let in_input = input
            .chars()
            .find(|&c| c != BLANK && (c == blank || turing.setup.aliases.contains(&c)));
        let is_ordinary = !['_', BLANK, '␣', '⊔'].contains(&blank);
        if let Some(symbol) = in_input.or(is_ordinary.then_some(blank)) {
            warnings.push(format!("{symbol:?} is the blank here, but in an input JFLAP takes it for an ordinary symbol; type {BLANK} there in its place"));
        }
        if let Some(marker) = turing.setup.marker.filter(|&marker| input.contains(marker)) {
            warnings.push(format!("{marker:?} places the head here, but in an input JFLAP takes it for an ordinary symbol"));
        }
        warnings
    }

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
        named.iter().try_for_each(check_class)?;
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
            self.read
                .extend(case.iter().filter(|(_, is_named)| *is_named).map(|(symbol, _)| symbol));
            if rules.len() > 1 {
                self.choice.get_or_insert(state);
            }
            let is_covered = || {
                wild.iter().any(|general| {
                    general.iter().zip(case).all(|(general, own)| !general.1 || general == own)
                })
            };
            if rules.is_empty() && lone_exception.is_none() && is_covered() {
                let stuck = self.stuck.unwrap_or_else(|| self.file.add_state("stuck"));
                if self.stuck.is_none() {
                    self.stuck = Some(stuck);
                    self.added.push(stuck);
                }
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
