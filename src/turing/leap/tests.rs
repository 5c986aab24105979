//! Each way to leap against single steps. From outside, they only come into runs too long for that.

use fastrand::Rng;

use super::blocks::BlockMachine;
use super::entrant::Entrant;
use super::excursions::Excursions;
use super::runner::BlockRunner;
use super::*;
use crate::turing::Move;

fn random_machine(rng: &mut Rng) -> Turing {
    let (states, symbols) = [(2, 3), (2, 4), (3, 2), (3, 3), (4, 2), (5, 2)][rng.usize(..6)];
    let (states, symbols) =
        (&["A", "B", "C", "D", "E"][..states], &['_', 'a', 'b', 'c'][..symbols]);
    let mut builder = Turing::builder("random").start("A");
    for (from, &read) in itertools::iproduct!(states, symbols) {
        let to = if rng.u8(..40) == 0 { "H" } else { states[rng.usize(..states.len())] };
        let motion =
            if rng.u8(..20) == 0 { Move::Stay } else { [Move::Left, Move::Right][rng.usize(..2)] };
        builder = builder.quintuple(from, read, to, symbols[rng.usize(..symbols.len())], motion);
    }
    builder.build().unwrap()
}

#[test]
fn every_leap_lands_where_single_steps_do() {
    let mut far_leaps = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let turing = random_machine(&mut rng);
        let word = |_| ["a", "b", "_", "ab", "a_"][rng.usize(..5)].repeat(rng.usize(..40));
        let input: String = (0..seed % 4).map(word).collect();
        let mut plain = Run::at(turing.start(), turing.tapes(&input));
        plain.data[0].head = rng.i64(-2..=input.len() as i64);
        let codes = turing.codes(&plain.data[0]);
        let lookup = |state, code| turing.coded_rule(state, code, &codes);
        let start = takeoff(&plain, &codes).unwrap();
        let mut entrant: Box<dyn Entrant> = match rng.u32(..6) {
            0 => Box::new(Excursions::new(&lookup, &start, [-1, 1][rng.usize(..2)])),
            size => Box::new(BlockRunner::new(BlockMachine::new(&lookup, 2, size), &start, 0)),
        };
        let most = rng.u64(..5000);
        let stop = entrant.advance(rng.u64(..3000), most);
        let (steps, work) = entrant.progress();
        far_leaps += u32::from(steps > 10 * work);

        let mut leapt = plain.clone();
        land(&mut leapt, entrant.landing(), plain.data[0].head, &codes);
        assert!(steps <= most, "seed {seed}");
        while plain.steps < steps {
            let scanned = [plain.data[0].scanned()];
            let (to, rule) = turing.applicable(plain.state, &scanned).next().unwrap();
            plain.data[0].perform(&rule.0[0]);
            (plain.state, plain.steps) = (*to, plain.steps + 1);
        }
        assert_eq!(leapt, plain, "seed {seed}, {stop:?}");

        // A folded tape must also take writing as a stored one does.
        for (_, rule, _) in turing.quintuples() {
            leapt.data[0].perform(&rule.0[0]);
            plain.data[0].perform(&rule.0[0]);
        }
        let facts = |tape: &Tape| (tape.to_string(), tape.extent(), tape.marks());
        assert_eq!(facts(&leapt.data[0]), facts(&plain.data[0]), "seed {seed}");
        let text = |stretch: crate::turing::Stretch| stretch.symbols.repeat(stretch.times as usize);
        assert_eq!(leapt.data[0].stretches().map(text).join(""), plain.data[0].to_string());
    }
    assert!(far_leaps > 100, "{far_leaps}");
}
