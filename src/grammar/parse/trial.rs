//! A grammar's run is a leftmost derivation. Its state is the variable that is rewritten next.

use super::earley::Kept;
use super::tree::leftmost_forms;
use crate::grammar::{Grammar, Symbol};
use crate::machine::{Keys, Outline, REACH, Snapshot, Strip, Trial};
use crate::text::quote;
use crate::{Budget, Configuration, Error, Outcome, Result, Run, StateId, limits};

/// A sentential form, and the rule that has made it.
struct SententialForm<'a> {
    grammar: &'a Grammar,
    rule: Option<usize>,
    /// `None` at the end of the run, where the input says it all.
    symbols: Option<Vec<Symbol>>,
}

impl Snapshot for SententialForm<'_> {
    fn strips(&self) -> Vec<Strip> {
        let symbols = self.symbols.as_deref().unwrap_or_default();
        let leftmost = symbols.iter().position(|symbol| symbol.variable().is_some());
        let middle = leftmost.unwrap_or(symbols.len());
        let shown = middle.saturating_sub(REACH)..symbols.len().min(middle + REACH);
        let squares = symbols[shown.clone()].iter().map(|&symbol| self.grammar.text_of(symbol));
        let form = Strip {
            head: leftmost.map(|at| (at - shown.start) as i64),
            consumes: true,
            more: [shown.start > 0, shown.end < symbols.len()],
            ..Strip::new("form", squares)
        };
        vec![Strip::new("rule", [self.rule_text().unwrap_or("start".into())]), form]
    }

    fn row(&self) -> Vec<(String, String)> {
        let form = self.symbols.as_ref().map_or("…".into(), |form| self.grammar.form_text(form));
        vec![("rule".into(), self.rule_text().unwrap_or_default()), ("form".into(), form)]
    }

    fn keys(&self) -> Keys {
        let Some(symbols) = &self.symbols else { return Keys::default() };
        let form: Vec<&str> = symbols.iter().map(|&symbol| self.grammar.text_of(symbol)).collect();
        Keys::default().with("rule", self.rule_text()).with("form", form)
    }
}

impl SententialForm<'_> {
    fn rule_text(&self) -> Option<String> {
        self.rule.map(|rule| self.grammar.rule_text(&self.grammar.rules()[rule]))
    }
}

impl Grammar {
    pub(in crate::grammar) fn derive<'a>(&'a self, input: &'a str, budget: Budget) -> Trial<'a> {
        let halt = StateId::new(self.variables().len());
        let mut run = Run::at(StateId::new(Self::START), (None, None));
        let parse = self.parser().read(input, Kept::OneTree, budget);
        let (mut choices, mut cause, mut rules) = (Vec::new(), String::new(), None);
        match parse.as_ref().map(|parse| (&parse.forest, &parse.root)) {
            Err(&exhausted) => run.outcome = Outcome::Limit(exhausted),
            Ok((_, Err(rejection))) => cause = rejection.to_string(),
            Ok((forest, &Ok(root))) => {
                (run.outcome, run.state) = (Outcome::Success, halt);
                run.steps = forest.steps(root, self);
                rules = Some(forest.derivation(root, self, &mut choices));
            }
        }
        let mut bytes = 0;
        for (rule, form) in leftmost_forms(self, rules.into_iter().flatten()).take(budget.trace) {
            bytes += size_of_val(&form[..]);
            if bytes > limits::TRACE_CELLS * size_of::<char>() {
                break;
            }
            let state = form.iter().find_map(|symbol| symbol.variable()).map_or(halt, StateId::new);
            run.trace.push(Configuration { state, data: (rule, Some(form)) });
        }
        let show = |(rule, symbols)| SententialForm { grammar: self, rule, symbols };
        let mut trial = Trial::new(input, run, show).failing_because(|| cause);
        trial.is_derivation = true;
        trial
    }

    /// The tree that [`derive`](Self::derive) follows.
    pub(in crate::grammar) fn outline(&self, input: &str, budget: Budget) -> Result<Outline> {
        let parse = self.parser().read(input, Kept::OneTree, budget)?;
        if parse.steps() > limits::DRAWN_NODES as u64 {
            return Err(Outline::too_large());
        }
        match (parse.tree()?, parse.rejection()) {
            (Some(tree), _) => Ok(tree.outline(self)),
            (None, cause) => Err(Error::Invalid(format!(
                "{} is rejected, so it has no parse tree: {}",
                quote(input),
                cause.map(ToString::to_string).unwrap_or_default()
            ))),
        }
    }
}
