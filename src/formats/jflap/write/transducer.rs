//! A Mealy or a Moore machine as JFLAP's transitions.

use itertools::Itertools;

use super::{File, refuse, text};
use crate::formats::Written;
use crate::{Result, Transducer};

pub fn transducer(transducer: &Transducer) -> Result<Written> {
    let machine = transducer.machine();
    let start =
        transducer.starts().exactly_one().map_err(|_| refuse("it needs one start state"))?;
    let output = |state| transducer.output_of(state).into();
    let mut file = File {
        names: machine.written_states().map(|state| machine.state_name(state).into()).collect(),
        start: start.index(),
        finals: vec![false; machine.written_states().len()],
        outputs: machine.written_states().filter(|_| transducer.is_moore()).map(output).collect(),
        ..File::default()
    };
    for (from, step, to) in transducer.moves() {
        let (read, write) = (text(&step.read)?, text(&step.write)?);
        let elements = format!("<read>{read}</read><transout>{write}</transout>");
        file.add(from.index(), to.index(), elements)?;
    }
    let kind = if transducer.is_moore() { "<type>moore</type>" } else { "<type>mealy</type>" };
    let choice = "JFLAP opens this machine, but runs only a deterministic one";
    let warnings = Vec::from_iter((!transducer.is_deterministic()).then(|| choice.into()));
    Ok(Written { text: file.finish(kind, &machine.placement)?, warnings })
}
