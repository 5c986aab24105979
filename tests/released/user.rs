//! A user's program, which names the released public paths. A glob import makes this sensitive to
//! additions too: a new trait with a method `star` would make these calls ambiguous.
#![allow(deprecated, unused_imports)]

/// Every public name of the release, by its path.
mod paths {
    use matrix_code::algebra::{
        CharSet, Count, FiniteRelation, KleeneAlgebra, Matrix, MinPlus, Ordered, Regex, Relation,
        Semiring, Shape, Words,
    };
    use matrix_code::code::{
        Alternative, Counterexample, Data, Execution, Goal, GoalKind, Language, Program as _,
        Solver, Status, Stop, Value, Verdict as _, Verification, Verifier,
    };
    use matrix_code::dsm::{BrokenCell, BrokenTriple, Dsm as _};
    use matrix_code::formats::{
        Format, Loaded, OutputFile, Reader, Written, examples, read_inputs, write,
    };
    use matrix_code::fsm::{Fsm as _, Side, Syntax, Witness};
    use matrix_code::grade::{Grade, Grader, Settings, Verdict, submissions, to_csv};
    use matrix_code::render::{Cell, Diagram, Markup, Table, View, Walk};
    use matrix_code::turing::{Action, Move, Read, Rule, Tape, Turing as _, TuringBuilder, Write};
    use matrix_code::working::Working;
    use matrix_code::{
        AnyMachine, Budget, Builder, Configuration, Diagnostic, Dsm, Error, Exhausted, Fsm, Law,
        Machine, Outcome, Program, Result, Run, StateId, Turing,
    };
}

mod own_algebra {
    use matrix_code::algebra::*;
    use matrix_code::render::*;
    use matrix_code::*;

    /// The width of the narrowest point on the widest path.
    #[derive(Clone, Debug, PartialEq)]
    struct Width(u32);

    impl Semiring for Width {
        fn zero() -> Self {
            Width(0)
        }
        fn one() -> Self {
            Width(u32::MAX)
        }
        fn is_zero(&self) -> bool {
            self.0 == 0
        }
        fn plus(&self, other: &Self) -> Self {
            Width(self.0.max(other.0))
        }
        fn times(&self, other: &Self) -> Self {
            Width(self.0.min(other.0))
        }
    }

    impl KleeneAlgebra for Width {
        fn star(&self) -> Self {
            Self::one()
        }
    }

    impl Ordered for Width {
        fn is_below(&self, other: &Self) -> bool {
            self.0 <= other.0
        }
    }

    impl Cell for Width {
        fn label(&self) -> String {
            format!("{}m", self.0)
        }
    }

    /// Overrides the provided methods with markers, which show that they are still called.
    #[derive(Clone, Debug, PartialEq)]
    struct Tuned;

    impl Semiring for Tuned {
        fn zero() -> Self {
            Tuned
        }
        fn one() -> Self {
            Tuned
        }
        fn is_zero(&self) -> bool {
            true
        }
        fn plus(&self, _: &Self) -> Self {
            Tuned
        }
        fn times(&self, _: &Self) -> Self {
            Tuned
        }
        fn power(&self, _: u64) -> Self {
            Tuned
        }
        fn matrix_product(_: &Matrix<Self>, _: &Matrix<Self>) -> Option<Matrix<Self>> {
            Some(Matrix::zero(5))
        }
    }

    impl KleeneAlgebra for Tuned {
        fn star(&self) -> Self {
            Tuned
        }
        fn matrix_closure(_: &Matrix<Self>) -> Matrix<Self> {
            Matrix::zero(7)
        }
    }

    /// δ*[S,H] for a, any number of b, then c, in each way that generic code can ask for it.
    fn meaning<T: KleeneAlgebra + PartialEq + std::fmt::Debug>([a, b, c]: [T; 3]) -> T {
        let expected = a.times(&b.star()).times(&c);
        assert_eq!(T::star(&b), <T as KleeneAlgebra>::star(&b));
        let cells = [a, b, c];
        let names: Machine<Regex<usize>> = Machine::builder("loop")
            .cell("S", "A", Regex::atom(0))
            .cell("A", "A", Regex::atom(1))
            .cell("A", "H", Regex::atom(2))
            .build();
        assert_eq!(names.meaning().evaluate(|&at| cells[at].clone()), expected);

        let machine: Machine<T> = names.map(|cell| cell.evaluate(|&at| cells[at].clone()));
        assert_eq!(machine.closure().cell(machine.start(), machine.halt()), Some(&expected));
        let (matrix, start, halt) =
            (machine.matrix(), machine.start().index(), machine.halt().index());
        assert_eq!(matrix.closure_at(start, halt), expected);
        for closure in
            [matrix.closure(), matrix.closure_by_elimination(), T::matrix_closure(matrix)]
        {
            assert_eq!(closure.get(start, halt), Some(&expected));
        }
        machine.meaning()
    }

    #[test]
    fn generic_code_takes_the_users_algebra_and_ours() {
        assert_eq!(meaning([7, 1, 4].map(Width)), Width(4));
        assert_eq!(meaning([7, 1, 4].map(MinPlus::new)).distance(), Some(11));
        assert!(meaning([true; 3]));
    }

    #[test]
    fn star_is_one_method_on_each_concrete_type() {
        assert_eq!(Width(3).star(), Width::one());
        assert_eq!(MinPlus::star(&MinPlus::new(3)), MinPlus::one());
        assert!(false.star() && KleeneAlgebra::star(&false));
        assert!(Regex::atom('a').star().is_nullable());
        assert!(FiniteRelation::from_iter([(1, 2), (2, 3)]).star().contains(&1, &3));
        let halve = Relation::new("halve", |n: u32| (n > 1).then_some(n / 2));
        assert_eq!(halve.star().outputs(&4, Budget::default()).unwrap().len(), 3);
    }

    #[test]
    fn overridden_methods_are_called() {
        let matrix = Matrix::<Tuned>::zero(2);
        assert_eq!((matrix.times(&matrix).size(), matrix.closure().size()), (5, 7));
    }

    #[test]
    fn the_users_cells_are_shown_and_drawn() {
        let road: Machine<Width> = Machine::builder("road").cell("S", "H", Width(3)).build();
        assert!(road.matrix().is_below(&road.matrix().closure()));
        assert!(Table::of(&road).render(Markup::Markdown).contains("3m"));
        assert!(Diagram::of(&road).to_dot().contains("3m"));
        assert_eq!(road.graph().edge_count(), 1);
    }

    #[test]
    fn exhaustive_types_have_gained_nothing() {
        let expression = Regex::atom('a').star();
        let parts = match expression.shape() {
            Shape::Zero | Shape::One | Shape::Atom(_) => 0,
            Shape::Star(_) => 1,
            Shape::Sum(parts) | Shape::Product(parts) => parts.len(),
        };
        let [left, right] = ["a+", "a*"].map(|text| Fsm::from_regex(text).unwrap());
        let witness = left.refute_equal(&right, Budget::default()).unwrap().unwrap();
        let motion = match witness.accepted_by {
            fsm::Side::Left => turing::Move::Left,
            fsm::Side::Right => turing::Move::Right,
        };
        let squares = match motion {
            turing::Move::Left => -1,
            turing::Move::Stay => 0,
            turing::Move::Right => 1,
        };
        let Configuration { state, data } =
            Configuration { state: left.machine().start(), data: 1 };
        assert_eq!((parts, squares, data, state), (1, 1, 1, left.machine().start()));
    }
}

mod commands {
    use matrix_code::code::*;
    use matrix_code::formats::*;
    use matrix_code::render::*;
    use matrix_code::*;

    #[test]
    fn automata_are_built_written_shown_and_graded() -> Result<()> {
        let budget = Budget::default().with_steps(1_000).with_states(1_000).with_trace(10);
        let textbook = Fsm::from_textbook("(a+b)*abb")?;
        let dfa = textbook.determinize(budget)?.minimize(budget)?;
        assert_eq!(dfa.state_count(), 4);
        assert_eq!(dfa.star().words(2, budget)?, ["", "abb"]);
        assert_eq!(dfa.count(5, budget)?.to_u64(), Some(4));
        let run: Run<&str> = dfa.run("abb", budget);
        assert_eq!((run.outcome, run.steps, run.trace.len()), (Outcome::Success, 3, 4));
        let expression = fsm::Syntax::Practical.write(&dfa.to_expression(budget)?)?;
        assert!(Fsm::from_regex(&expression)?.refute_equal(&dfa, budget)?.is_none());
        assert!(working::Working::minimize(&dfa)?.render(Markup::Html).contains("<table"));
        assert!("EF = FE".parse::<Law>()?.refute(budget)?.is_some());

        let any = AnyMachine::from(dfa);
        let Written { text, .. } = write(&any, Format::Jflap)?;
        let Loaded { machine, .. } = Reader::new().text("abb.jff", &text)?;
        assert!(matches!(machine, AnyMachine::Fsm(_)));
        assert!(machine.table(View::Power(2))?.render(Markup::Latex).contains("tabular"));
        let walk: Walk = machine.walk(&["abb"], budget)?;
        assert!(machine.diagram()?.highlight(&walk).to_dot().contains("digraph"));
        assert!(machine.page(&walk)?.contains("<svg"));

        let mut settings = grade::Settings::default();
        (settings.deterministic, settings.budget, settings.reader) = (true, budget, Reader::new());
        let grader = grade::Grader::new(textbook.into(), settings)?;
        assert_eq!(grader.judge(&machine).verdict, grade::Verdict::Correct);
        Ok(())
    }

    #[test]
    fn programs_are_run_translated_and_verified() -> Result<()> {
        let program: Program = include_str!("files/slip.mc").parse()?;
        let data: Data = program.parse_inputs(&["n=2"])?;
        assert!(program.translate(Language::C, Some(&data))?.text.contains("main("));
        let Execution { run, .. } = program.run(data, Budget::default());
        assert_eq!(run.data.get("s"), Some(Value::Int(8)));
        let report: Verification = Verifier::new().with_solver(Solver::None).verify(&program)?;
        assert_eq!(report.verdict, Verdict::Refuted);
        let is_broken =
            |goal: &Goal| (goal.kind, goal.status) == (GoalKind::Triple, Status::Refuted);
        assert!(report.goals.iter().any(is_broken));
        Ok(())
    }

    #[test]
    fn errors_are_typed() {
        let Err(Error::Input(diagnostic)) = "fsm m\nS -> H: \"a".parse::<Fsm>() else { panic!() };
        assert_eq!(diagnostic.position().map(|(line, _)| line), Some(2));
        let error = Reader::new().file("no such file").unwrap_err();
        assert!(matches!(error, Error::Io { path: _, source: _ }));
    }
}
