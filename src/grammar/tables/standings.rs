//! Which of the four classes of parsers a grammar has, as `show` tells it.

use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::json;

use super::{ParseTable, ParserClass, TableAction};
use crate::machine::{Facts, Paragraph};
use crate::text::count;
use crate::{Budget, Error, Grammar, limits};

/// Each with its key in JSON.
const CLASSES: [(ParserClass, &str); 4] = [
    (ParserClass::Ll1, "ll1"),
    (ParserClass::Slr, "slr"),
    (ParserClass::Lalr, "lalr"),
    (ParserClass::Lr1, "lr1"),
];

/// In the order of `CLASSES`.
pub(crate) struct Standings<'g>([Standing<'g>; 4]);

/// How a grammar stands to a class of parsers.
enum Standing<'g> {
    Inside,
    Outside(Box<ParseTable<'g>>),
    /// Its LR(1) table is too large, but has a conflict that the LALR(1) table shows.
    OutsideAsLalr,
    Unknown(Error),
}

impl<'g> Standings<'g> {
    /// No table is built for a class that holds one which the grammar is in.
    pub fn of(grammar: &'g Grammar, budget: Budget) -> Self {
        let build = |class, budget| match grammar.parse_table(class, budget) {
            Ok(table) if table.has_conflicts() => Standing::Outside(Box::new(table)),
            Ok(_) => Standing::Inside,
            Err(error) => Standing::Unknown(error),
        };
        let (ll1, slr) = (build(ParserClass::Ll1, budget), build(ParserClass::Slr, budget));
        let lalr = match slr {
            Standing::Inside => Standing::Inside,
            _ => build(ParserClass::Lalr, budget),
        };
        let lr1 = match (&ll1, &lalr) {
            (Standing::Inside, _) | (_, Standing::Inside) => Standing::Inside,
            // The answer is known, and a list of conflicts is not worth a long wait.
            (_, Standing::Outside(table)) if table.settles_lr1().is_some() => {
                match build(ParserClass::Lr1, budget.with_steps(budget.steps / 20)) {
                    Standing::Unknown(_) => Standing::OutsideAsLalr,
                    standing => standing,
                }
            }
            _ => build(ParserClass::Lr1, budget),
        };
        Self([ll1, slr, lalr, lr1])
    }

    pub fn add_keys(&self, mut facts: Facts) -> Facts {
        let classes = || CLASSES.iter().map(|class| class.1).zip(&self.0);
        for (key, standing) in classes() {
            facts = facts.with(key, standing.holds());
        }
        let conflicts: IndexMap<_, _> = classes().map(|(key, s)| (key, s.conflicts())).collect();
        let counts: IndexMap<_, _> = classes().map(|(key, s)| (key, s.conflict_count())).collect();
        facts.with("conflicts", conflicts).with("conflict_counts", counts)
    }

    pub fn paragraphs(&self) -> Vec<Paragraph> {
        let (mut paragraphs, mut sentences, mut previous) = (Vec::new(), Vec::new(), None);
        for ((class, _), standing) in CLASSES.iter().zip(&self.0) {
            sentences.push(match standing {
            Standing::Inside => format!("It is {class}."),
            Standing::Unknown(error) => format!("Whether it is {class} is not known: {error}."),
            Standing::OutsideAsLalr => format!(
                "It is not {class}, since splitting states cannot mend all those conflicts. Its table is too large to list them."
            ),
            Standing::Outside(table) => {
                let (number, lines) = (table.conflict_count(), table.conflict_lines());
                let conflicts = count(number, "conflict");
                if number <= limits::CONFLICTS_IN_TEXT && previous.as_ref() == Some(&lines) {
                    format!("It is not {class}: its table has the same {conflicts}.")
                } else {
                    sentences.push(format!("It is not {class}: its table has {conflicts}."));
                    paragraphs.push(Paragraph::Sentences(std::mem::take(&mut sentences)));
                    paragraphs.push(Paragraph::Formulas(lines.clone()));
                    previous = Some(lines);
                    continue;
                }
            }
        });
        }
        paragraphs.extend((!sentences.is_empty()).then_some(Paragraph::Sentences(sentences)));
        paragraphs
    }

    pub fn summary(&self) -> String {
        let answer = |((class, _), standing): (&(ParserClass, _), &Standing)| match standing.holds()
        {
            Some(true) => format!("{class}: yes."),
            Some(false) => format!("{class}: no."),
            None => format!("{class}: not known."),
        };
        CLASSES.iter().zip(&self.0).map(answer).join(" ")
    }
}

impl Standing<'_> {
    fn holds(&self) -> Option<bool> {
        match self {
            Self::Inside => Some(true),
            Self::Outside(_) | Self::OutsideAsLalr => Some(false),
            Self::Unknown(_) => None,
        }
    }

    fn conflict_count(&self) -> Option<usize> {
        match self {
            Self::Inside => Some(0),
            Self::Outside(table) => Some(table.conflict_count()),
            Self::OutsideAsLalr | Self::Unknown(_) => None,
        }
    }

    fn conflicts(&self) -> Option<Vec<serde_json::Value>> {
        let Self::Outside(table) = self else { return self.conflict_count().map(|_| Vec::new()) };
        let grammar = table.grammar;
        let conflicts = table.conflicts().take(limits::CONFLICTS_IN_JSON).map(|conflict| {
            let (key, row) = match table.states() {
                Some(_) => ("state", json!(conflict.row)),
                None => ("variable", json!(grammar.variables[conflict.row])),
            };
            let next = conflict.lookahead.map(|terminal| grammar.terminals[terminal].clone());
            let rules = conflict.actions.iter().filter_map(|action| match action {
                TableAction::Reduce(rule) | TableAction::Expand(rule) => Some(rule),
                _ => None,
            });
            json!({
                key: row,
                "lookahead": next.unwrap_or_else(|| grammar.end_marker()),
                "kind": table.kind_of(&conflict),
                "rules": rules.collect_vec(),
                "text": table.explain(&conflict),
            })
        });
        Some(conflicts.collect())
    }
}
