//! The item sets, the table and the moves of an LL(1) or an LR parser, as the Dragon book sets them.

use itertools::Itertools;

use super::Working;
use crate::grammar::{ParseTable, ParserClass, ParserMove, Symbol, TableAction, TableParser};
use crate::text::{count, quote};
use crate::{Budget, Error, Result, limits};

/// The entries that are shown of a stack, and the terminals of an input.
const SHOWN: usize = 30;

impl Working {
    /// How a parser's table is built, the table with its conflicts, and the moves on `input` up to
    /// a verdict or a conflict.
    ///
    /// # Errors
    ///
    /// If the table is too large to follow by hand, or the budget runs out.
    pub fn parse_table(table: &ParseTable, input: &str, budget: Budget) -> Result<Self> {
        let (grammar, class) = (table.grammar, table.class);
        let cells = table.rows() * (grammar.terminals().len() + grammar.variables().len());
        if table.rows() > limits::WORKING_ROWS || cells > limits::TRANSITION_CELLS {
            return Err(Error::TooLarge(format!(
                "the steps are shown for tables of up to {} rows and {} cells, and this {class} table has {} and {cells}",
                limits::WORKING_ROWS,
                limits::TRANSITION_CELLS,
                count(table.rows(), "row"),
            )));
        }
        let mut working = Self::default();
        if grammar.trim().rules().len() < grammar.rules().len() {
            working
                .say("Rules with a useless symbol stand in the tree of no word, and are left out.");
        }
        if class != ParserClass::Ll1 {
            working.numbered_rules(table);
        }
        working.say(format!(
            "FIRST has the terminals that a variable's words begin with, and FOLLOW those that can come next after it. {} marks the end of the input.",
            grammar.end_marker()
        ));
        let (headings, rows) = grammar.sets_listing(&table.sets);
        working.list(headings, rows);
        if class != ParserClass::Ll1 {
            working.item_sets(table);
        }
        working.actions(table);
        working.moves(table, input, budget)?;
        Ok(working)
    }

    fn numbered_rules(&mut self, table: &ParseTable) {
        let grammar = table.grammar;
        self.say("Add a new start, and number the rules.");
        let added = format!("{} → {}", grammar.added_start(), grammar.variables()[0]);
        let rules = grammar.rules().iter().map(|rule| grammar.rule_text(rule));
        let all = std::iter::once(added).chain(rules).enumerate();
        self.display(all.map(|(number, rule)| format!("({number}) {rule}")));
    }

    fn item_sets(&mut self, table: &ParseTable) {
        let sets = match table.class {
            ParserClass::Slr => "The states are the sets of LR(0) items.",
            ParserClass::Lalr => {
                "The states are the sets of LR(1) items, merged where only the lookaheads differ. Those stand after the comma."
            }
            _ => "The states are the sets of LR(1) items. The lookaheads stand after the comma.",
        };
        self.say(format!(
            "{sets} Moving the dot over the next symbol leads to the state on the right."
        ));
        let rows = (0..table.rows()).flat_map(|state| {
            table.item_texts(state).into_iter().enumerate().map(move |(place, (item, next))| {
                let target = next.and_then(|symbol| table.goto(state, symbol));
                let name =
                    |state: Option<usize>| state.map(|s| format!("I{s}")).unwrap_or_default();
                vec![name((place == 0).then_some(state)), item, name(target)]
            })
        });
        self.list(["state", "items", "goto"].map(String::from), rows);
    }

    fn actions(&mut self, table: &ParseTable) {
        let (grammar, class) = (table.grammar, table.class);
        let is_lr = class != ParserClass::Ll1;
        let key = "In the table, s4 shifts and goes to state 4, r2 reduces by rule 2, and acc accepts. Under a variable is the state to go to after a reduction.";
        self.say(match class {
            ParserClass::Ll1 => "In the table, a rule stands under each terminal in FIRST of its body. If the body can vanish, it also stands under each in FOLLOW of its head.".into(),
            ParserClass::Slr => format!("An item with the dot at its end reduces on FOLLOW of its head. {key}"),
            _ => format!("An item with the dot at its end reduces on its lookaheads. {key}"),
        });
        let lookaheads = || (0..grammar.terminals().len()).map(Some).chain([None]);
        let variables = if is_lr { grammar.variables() } else { &[] };
        let entry = |action| match action {
            TableAction::Shift(state) => format!("s{state}"),
            TableAction::Accept => "acc".into(),
            TableAction::Reduce(rule) => format!("r{}", rule + 1),
            TableAction::Expand(rule) => grammar.rule_text(&grammar.rules()[rule]),
        };
        let row = |row: usize| {
            let name = if is_lr { row.to_string() } else { grammar.variables()[row].clone() };
            let between = if is_lr { "/" } else { "\n" };
            let actions =
                lookaheads().map(|next| table.actions(row, next).map(entry).join(between));
            let gotos =
                (0..variables.len()).map(|variable| table.goto(row, Symbol::Variable(variable)));
            let gotos = gotos.map(|state| state.iter().join(""));
            [name].into_iter().chain(actions).chain(gotos).collect()
        };
        let corner = if is_lr { "state" } else { "variable" };
        let terminals = lookaheads().map(|next| grammar.lookahead_text(next));
        let headings = [corner.into()].into_iter().chain(terminals).chain(variables.to_vec());
        self.list(headings, (0..table.rows()).map(row));
        match table.conflict_count() {
            0 => self.say(format!("No cell has two entries, so the grammar is {class}.")),
            conflicts => {
                let conflicts = count(conflicts, "conflict");
                self.say(format!("The table has {conflicts}, so the grammar is not {class}."));
                self.display(table.conflict_lines());
            }
        }
    }

    fn moves(&mut self, table: &ParseTable, input: &str, budget: Budget) -> Result<()> {
        let mut parser = TableParser::new(table, input, budget)?;
        let (mut rows, mut made) = (Vec::new(), 0_usize);
        let last = parser.run(budget, |parser, next| {
            made += 1;
            if made <= limits::WORKING_MOVES {
                rows.push(move_row(table, parser, next, made));
            }
        })?;
        if made > limits::WORKING_MOVES {
            rows.push(vec!["…".into()]);
            rows.push(move_row(table, &parser, &last, made));
        }
        if parser.input.has_others {
            self.say("The input can be split into terminals in several ways. One that the grammar derives is taken, if there is any.");
        }
        let (side, headings) = match table.states() {
            Some(_) => ("right", &["move", "stack", "symbols", "input", "action"][..]),
            None => ("left", &["move", "stack", "input", "action"][..]),
        };
        self.say(format!("The parser makes these moves. The top of its stack is on the {side}."));
        self.list(headings.iter().map(|&heading| heading.into()), rows);
        if let ParserMove::Hesitate(conflict) = last {
            self.say(format!(
                "The parser stops, because it cannot choose {}.",
                table.explain(&conflict)
            ));
        }
        Ok(())
    }
}

fn move_row(
    table: &ParseTable,
    parser: &TableParser,
    next: &ParserMove,
    number: usize,
) -> Vec<String> {
    let grammar = table.grammar;
    let text = |symbol: &Symbol| grammar.form_text(&[*symbol]);
    let unread = parser.input.terminals[parser.read..].iter();
    let rest = (!parser.input.rest.is_empty()).then(|| quote(&parser.input.rest));
    let unread = unread.map(|&terminal| text(&Symbol::Terminal(terminal))).chain(rest);
    let input = beginning(unread.chain([grammar.end_marker()])).join(" ");
    let symbols = parser.symbols.iter().rev().map(text);
    let stacks = match table.states() {
        Some(_) => {
            let states = beginning(parser.states.iter().rev().map(usize::to_string));
            [states, beginning(symbols)].map(|top_first| top_first.iter().rev().join(" ")).into()
        }
        None => vec![beginning(symbols.chain([grammar.end_marker()])).join(" ")],
    };
    let rule = |rule: usize| grammar.rule_text(&grammar.rules()[rule]);
    let action = match *next {
        ParserMove::Take(TableAction::Shift(state)) => format!("shift {state}"),
        ParserMove::Take(TableAction::Reduce(index)) => format!("reduce by {}", rule(index)),
        ParserMove::Take(TableAction::Expand(index)) => format!("use {}", rule(index)),
        ParserMove::Take(TableAction::Accept) => "accept".into(),
        ParserMove::Match(terminal) => format!("match {}", text(&Symbol::Terminal(terminal))),
        ParserMove::Reject => format!("error: {}", complaint(table, parser)),
        ParserMove::Loop => "error: the reductions would go on for ever".into(),
        ParserMove::Hesitate(ref conflict) => format!("{} conflict", table.kind_of(conflict)),
    };
    [vec![number.to_string()], stacks, vec![input, action]].concat()
}

fn beginning(texts: impl Iterator<Item = String>) -> Vec<String> {
    let cut = |(place, text)| if place < SHOWN { text } else { "…".into() };
    texts.take(SHOWN + 1).enumerate().map(cut).collect()
}

/// What a parser that has to reject could have gone on with.
fn complaint(table: &ParseTable, parser: &TableParser) -> String {
    let grammar = table.grammar;
    if parser.read == parser.input.terminals.len() && !parser.input.rest.is_empty() {
        return "no terminal begins so".into();
    }
    let all = (0..grammar.terminals().len()).map(Some).chain([None]);
    let expected = all.filter(|&next| match parser.row() {
        Some(row) => table.actions(row, next).next().is_some(),
        None => parser.symbols.last().copied() == next.map(Symbol::Terminal),
    });
    match beginning(expected.map(|next| grammar.lookahead_text(next))) {
        none if none.is_empty() => "the grammar has no word".into(),
        expected => format!("expected {}", expected.join(" or ")),
    }
}
