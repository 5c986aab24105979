//! The working of a law: the pairs of derivatives that close up, or that lead to a difference.

use itertools::Itertools;

use super::Law;
use super::guarded::{LawExpression, Search, Valuation};
use crate::algebra::Semiring;
use crate::algebra::notation::{Notation, Within};
use crate::fsm::Side;
use crate::fsm::terms::Term;
use crate::working::Working;
use crate::{Budget, Error, Result, limits};

const NOTATION: Notation = Notation { zero: "0", one: "1", plus: " + ", times: "" };
/// Cells of the table that a reader will still go through.
const MOST_CELLS: usize = 2_000;

impl Law {
    /// Why the law holds or fails: its two sides, derived together until no new pair comes up.
    ///
    /// # Errors
    ///
    /// If there are too many pairs to follow by hand.
    pub fn working(&self) -> Result<Working> {
        let budget = Budget::default().with_states(limits::WORKING_STATES).with_steps(1_000_000);
        let cells = |search: &Search| {
            search.nodes.len() * self.algebra.valuations().len() * self.algebra.variables.len()
        };
        let Some(search) = self.search(budget).ok().filter(|search| cells(search) <= MOST_CELLS)
        else {
            return Err(Error::TooLarge(format!(
                "the steps are shown for up to {} pairs of derivatives and {MOST_CELLS} derivations",
                limits::WORKING_STATES
            )));
        };
        let mut working = Working::default();
        self.introduce(&mut working);
        match search.difference {
            None => self.closed_pairs(&search, &mut working),
            Some(difference) => self.way_to(difference, &search, &mut working),
        }
        Ok(working)
    }

    fn has_tests(&self) -> bool {
        !self.algebra.tests.is_empty()
    }

    fn introduce(&self, working: &mut Working) {
        working.say(match self.has_tests() {
            true => "An atom says of each test whether it holds. The derivative of an expression by an atom and a variable \
                     is what may follow them, and the expression accepts an atom if it allows the string to end there.",
            false => "Read each variable as a letter. The derivative of an expression by a letter is what may follow that letter, \
                      and the expression accepts if it contains 1.",
        });
        if !self.ruled_out.is_zero() {
            working.say("The hypotheses rule out every string that has a part in");
            working.display([self.text(&self.ruled_out)]);
            working.say("A dash marks an atom that completes such a part. A pair may come twice, when different parts are under way.");
        }
    }

    fn closed_pairs(&self, search: &Search, working: &mut Working) {
        working.say("Derive both sides together. Each row is a pair, with the rows that its derivatives are in.");
        let algebra = &self.algebra;
        let mut rows = Vec::new();
        for (number, node) in (1..).zip(&search.nodes) {
            for (at, valuation) in algebra.valuations().enumerate() {
                let mut row = match at {
                    0 => vec![format!("{number}"), self.text(&node[0]), self.text(&node[1])],
                    _ => vec![String::new(); 3],
                };
                if self.has_tests() {
                    row.push(self.atom(valuation));
                }
                if algebra.accepts(&node[2], valuation) {
                    row.resize(row.len() + 1 + algebra.variables.len(), "–".into());
                    rows.push(row);
                    continue;
                }
                row.push(self.accepting(node, valuation).into());
                row.extend(algebra.variables.iter().map(|&variable| {
                    let next =
                        node.each_ref().map(|part| algebra.derivative(part, valuation, variable));
                    search.nodes.get_index_of(&next).map_or("∅".into(), |at| (at + 1).to_string())
                }));
                rows.push(row);
            }
        }
        let mut headings = Vec::from(["pair", "left", "right"].map(String::from));
        if self.has_tests() {
            headings.push("atom".into());
        }
        headings.push("accepts".into());
        headings.extend(
            algebra.variables.iter().map(|&variable| format!("by {}", self.name(variable))),
        );
        working.list(headings, rows);
        let never = match self.asked[..] {
            [Side::Left] => "the left side never accepts without the right",
            [Side::Right] => "the right side never accepts without the left",
            _ => "neither side ever accepts without the other",
        };
        working.say(format!("∅ marks a derivative with nothing left to check. No new pair comes up, and {never}, so the law holds."));
    }

    fn way_to(
        &self,
        (last, valuation, side): (usize, Valuation, Side),
        search: &Search,
        working: &mut Working,
    ) {
        working.say("Derive both sides together.");
        let mut node = search.nodes[0].clone();
        let mut rows = vec![vec![String::new(), self.text(&node[0]), self.text(&node[1])]];
        for (valuation, variable) in search.path_to(last) {
            node = node.each_ref().map(|part| self.algebra.derivative(part, valuation, variable));
            let by = format!("{} {}", self.atom(valuation), self.name(variable));
            rows.push(vec![by.trim().into(), self.text(&node[0]), self.text(&node[1])]);
        }
        working.list(["by", "left", "right"].map(String::from), rows);
        let atom =
            if self.has_tests() { format!(" {}", self.atom(valuation)) } else { String::new() };
        working
            .say(format!("Now only the {} side accepts{atom}, so the law is false.", side.name()));
    }

    fn accepting(&self, node: &[LawExpression; 3], valuation: Valuation) -> &'static str {
        match [0, 1].map(|side| self.algebra.accepts(&node[side], valuation)) {
            [true, true] => "both",
            [true, false] => "left",
            [false, true] => "right",
            [false, false] => "neither",
        }
    }

    fn text(&self, expression: &LawExpression) -> String {
        let bracketed = |inner: &LawExpression| match inner.width() {
            1 if inner.atoms().count() == inner.terms().len() => self.text(inner),
            _ => format!("({})", self.text(inner)),
        };
        NOTATION.write(expression, &|term, within| match term {
            Term::Letter(letter) => self.name(*letter),
            Term::Any => "Σ".into(),
            Term::Not(inner) if within == Within::Star => format!("(¬{})", bracketed(inner)),
            Term::Not(inner) => format!("¬{}", bracketed(inner)),
            Term::All(parts) => format!("({})", parts.iter().map(bracketed).join(" ∩ ")),
        })
    }
}
