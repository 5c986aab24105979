//! An expression by eliminating states.

use super::{Part, Working, check_size};
use crate::algebra::elimination::Elimination;
use crate::algebra::tidy::Tidy;
use crate::algebra::{Matrix, Semiring};
use crate::fsm::Syntax;
use crate::fsm::to_expression::{Form, Plan};
use crate::machine::unused_name;
use crate::render::Table;
use crate::{Budget, Error, Fsm, Machine, Result, limits};

impl Working {
    /// The matrix after each elimination, in the order that [`Fsm::to_expression`] chooses.
    pub fn expression(fsm: &Fsm, syntax: Syntax, budget: Budget) -> Result<Self> {
        let Plan { form, nfa, order, expression } = fsm.plan_expression(budget)?;
        check_size(&nfa)?;
        if expression.width() > limits::CELL_WIDTH {
            let most = limits::CELL_WIDTH;
            return Err(Error::TooLarge(format!(
                "the steps are shown for expressions of up to {most} letters"
            )));
        }
        let mut working = Self::default();
        match form {
            Form::Given => {}
            Form::Minimal => {
                working.machine("The minimal DFA gives a shorter expression:", &nfa)?
            }
            Form::Reversed => working.machine(
                "Reversing, minimizing and reversing again gives a shorter expression:",
                &nfa,
            )?,
        }
        // Only its states are used, which are numbered as in the matrix of letters.
        let mut frame = Machine::<bool>::builder("");
        nfa.states().for_each(|state| _ = frame.intern(&nfa.name(state)));
        let [start, halt] = ["S", "H"]
            .map(|name| unused_name(name, 0, |name| nfa.states().any(|s| nfa.name(s) == name)));
        let frame = frame.start(&start).finals([halt.as_str()]).build();
        let table = |matrix: &Matrix<Tidy<u32>>, gone: &[usize]| {
            let cell = |cell: &Tidy<u32>| {
                syntax.write(&nfa.with_classes(cell)).unwrap_or_else(|_| "…".into())
            };
            Part::Table(Table::labelled(
                &frame.with_matrix(matrix.clone()),
                |state| !gone.contains(&state.index()),
                cell,
            ))
        };
        let mut work = Elimination::new(nfa.letter_matrix());
        working.say(format!(
            "Add a start {start} and a halt {halt}, and leave out the states on no path between them. \
             A column is a source and a row is a target. To eliminate a state k, add δ[i,k] δ[k,k]* δ[k,j] to each δ[i,j], and simplify."
        ));
        working.0.push(table(&work.matrix, &[]));
        for (done, &state) in order.iter().enumerate() {
            work.eliminate(state);
            working.say(format!("Eliminate {}.", nfa.name(state as u32)));
            working.0.push(table(&work.matrix, &order[..=done]));
        }
        let which = if expression.is_zero() { "No path is left" } else { "One cell is left" };
        working.say(format!("{which}: δ*[{start},{halt}] = {}", syntax.write(&expression)?));
        Ok(working)
    }
}
