//! An expression by eliminating states.

use super::{Passage, Working, check_size};
use crate::algebra::elimination::Elimination;
use crate::algebra::tidy::Tidy;
use crate::algebra::{CharSet, Matrix, Regex, Semiring};
use crate::fsm::Syntax;
use crate::fsm::nfa::Nfa;
use crate::fsm::to_expression::Plan;
use crate::machine::unused_name;
use crate::render::Table;
use crate::{Budget, Error, Fsm, Machine, Result, limits};

impl Working {
    /// The matrix after each of the machine's states is eliminated. If
    /// [`Fsm::to_expression`] finds a shorter expression, that follows as a remark.
    pub fn expression(fsm: &Fsm, syntax: Syntax, budget: Budget) -> Result<Self> {
        Self::from_plans(fsm, &fsm.plans(budget), syntax)
    }

    pub(crate) fn from_plans(fsm: &Fsm, plans: &[Plan], syntax: Syntax) -> Result<Self> {
        check_size(&fsm.nfa.trimmed())?;
        let most = limits::CELL_WIDTH;
        let given = plans.iter().find(|plan| plan.is_given && plan.expression.width() <= most);
        let Some(Plan { nfa, order, expression, .. }) = given else {
            return Err(Error::TooLarge(format!(
                "the steps are shown for expressions of up to {most} letters; `minimize` may help"
            )));
        };
        let mut working = Self::default();
        let remark = ", and leave out the states on no path between them";
        working.eliminate(nfa, order, expression, syntax, remark)?;
        let shortest = &Plan::shortest(plans)?.expression;
        if shortest.letters() < expression.letters() {
            let shortest = syntax.write(shortest)?;
            working.say("A shorter expression for the same language is");
            working.display([shortest]);
        }
        Ok(working)
    }

    /// The matrix after each state of `order` is gone. `remark` ends the first sentence.
    pub(super) fn eliminate(
        &mut self,
        nfa: &Nfa,
        order: &[usize],
        expression: &Regex<CharSet>,
        syntax: Syntax,
        remark: &str,
    ) -> Result<()> {
        // Only its states are used, which are numbered as in the matrix of letters.
        let mut frame = Machine::<bool>::builder("");
        let names = nfa.distinct_names();
        names.iter().for_each(|name| _ = frame.intern(name));
        let [start, halt] = ["S", "H"]
            .map(|name| unused_name(name, 0, |name| names.iter().any(|used| used == name)));
        let frame = frame.start(&start).finals([halt.as_str()]).build();
        let table = |matrix: &Matrix<Tidy<u32>>, gone: &[usize]| {
            let cell = |cell: &Tidy<u32>| {
                syntax.write(&nfa.with_classes(cell)).unwrap_or_else(|_| "…".into())
            };
            Passage::Table(Table::labelled(
                &frame.with_matrix(matrix.clone()),
                |state| !gone.contains(&state.index()),
                cell,
            ))
        };
        let mut work = Elimination::new(nfa.letter_matrix());
        self.say(format!(
            "Add a start {start} and a halt {halt}{remark}. \
             A column is a source and a row is a target. To eliminate a state k, add δ[i,k] δ[k,k]* δ[k,j] to each δ[i,j], and simplify."
        ));
        self.0.push(table(&work.matrix, &[]));
        for (done, &state) in order.iter().enumerate() {
            work.eliminate(state);
            self.say(format!("Eliminate {}.", names[state]));
            self.0.push(table(&work.matrix, &order[..=done]));
        }
        let which = if expression.is_zero() { "No path is left" } else { "One cell is left" };
        self.say(format!("{which}: δ*[{start},{halt}] = {}", syntax.write(expression)?));
        Ok(())
    }
}
