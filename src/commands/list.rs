//! The list of commands, and who answers each.

use serde::{Deserialize, Serialize};

use super::ambiguous::FindAmbiguity;
use super::automaton::ToAutomaton;
use super::closure::{MapSymbols, Normalize, Quotient, shuffle};
use super::combine::{self, Combination};
use super::compare::Compare;
use super::convert::Convert;
use super::draw::Draw;
use super::example::Example;
use super::export::refuse_machine_forms;
use super::grade::GradeFiles;
use super::law::CheckLaw;
use super::operate::{Binary, Unary};
use super::outputs::{self, Compose};
use super::parse::ParseWord;
use super::regex::ToRegex;
use super::run::Run;
use super::session::Session;
use super::show::Show;
use super::status::Status;
use super::theory::{FindMonoid, ListClasses, Pump};
use super::translate::Translate;
use super::verify::Verify;
use super::words::ListWords;
use crate::working::Working;
use crate::{Fsm, Result};

#[cfg(feature = "cli")]
macro_rules! example {
    ($($line:literal),+) => {
        concat!("Example:", $("\n  matrix-code ", $line),+)
    };
}

/// What a request asks for. In JSON, the key `command` has its name.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Subcommand))]
#[serde(tag = "command", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Command {
    /// Run a machine on words, tapes or parameters
    #[cfg_attr(feature = "cli", command(after_help = example!("run --trace decimal.mc -123", "run bb:1RB1LB_1LA1RZ")))]
    Run(Run),
    /// Print a machine's matrix, its transition table or its formal definition
    #[cfg_attr(feature = "cli", command(after_help = example!("show --star decimal.mc", "show --table thirds.mc", "show --tuple thirds.mc", "show --star roads.mc")))]
    Show(Show),
    /// Draw a machine, or make a page that steps through its run
    #[cfg_attr(feature = "cli", command(after_help = example!("draw decimal.mc -o decimal.svg", "draw primes3.mc N=5 -o run.html")))]
    Draw(Draw),
    /// Write a machine in another format, or as another kind
    #[cfg_attr(feature = "cli", command(after_help = example!("convert parens.mc --to mc", "convert counter.mc --to grammar", "convert edges.mc --to moore --steps")))]
    Convert(Convert),
    /// Make a DFA by the subset construction
    #[cfg_attr(feature = "cli", command(after_help = example!("determinize --steps decimal.mc")))]
    Determinize(Unary),
    /// Make the DFA, or the Mealy or Moore machine, with the fewest states
    #[cfg_attr(feature = "cli", command(after_help = example!("minimize 'book:(a+b)*abb' -o abb.mc")))]
    Minimize(Unary),
    /// Make a machine for the words that MACHINE rejects
    #[cfg_attr(feature = "cli", command(after_help = example!("complement --alphabet abc 're:ab*'")))]
    Complement(Unary),
    /// Make a machine for the words read backwards
    #[cfg_attr(feature = "cli", command(after_help = example!("reverse thirds.mc")))]
    Reverse(Unary),
    /// Make a machine for any number of words in a row
    #[cfg_attr(feature = "cli", command(after_help = example!("star decimal.mc")))]
    Star(Unary),
    /// Make a machine for the words of A or of B
    #[cfg_attr(feature = "cli", command(after_help = example!("union thirds.mc 're:1+'")))]
    Union(Binary),
    /// Make a machine for the words of both A and B
    #[cfg_attr(feature = "cli", command(after_help = example!("intersect thirds.mc 're:[01]*0'")))]
    Intersect(Binary),
    /// Make a machine for the words of A that B rejects
    #[cfg_attr(feature = "cli", command(after_help = example!("difference decimal.mc 're:0.*'")))]
    Difference(Binary),
    /// Make a machine for a word of A followed by a word of B
    #[cfg_attr(feature = "cli", command(after_help = example!("concat decimal.mc 're:(px|em)'")))]
    Concat(Binary),
    /// Make a machine for the words of A with a word of B taken off the end
    #[cfg_attr(feature = "cli", command(after_help = example!("quotient 're:a*bc' 're:b?c'", "quotient --left thirds.mc re:1")))]
    Quotient(Quotient),
    /// Make a machine for a word of A interleaved with a word of B
    #[cfg_attr(feature = "cli", command(after_help = example!("shuffle re:ab re:c")))]
    Shuffle(Binary),
    /// Make a Mealy or Moore machine that gives the output of A to B
    #[cfg_attr(feature = "cli", command(after_help = example!("compose --steps edges.mc remainder.mc")))]
    Compose(Compose),
    /// Replace symbols by words or languages, or take the inverse image
    #[cfg_attr(feature = "cli", command(after_help = example!("map 're:(ab)*c' a=01 b=ε", "map --inverse thirds.mc a=1 b=10")))]
    Map(MapSymbols),
    /// Put an automaton or a grammar into a normal form
    #[cfg_attr(feature = "cli", command(after_help = example!("normalize --form no-epsilon --steps decimal.mc", "normalize --form chomsky --steps sums.mc")))]
    Normalize(Normalize),
    /// Make an automaton from an expression, as the textbooks do
    #[cfg_attr(feature = "cli", command(after_help = example!("automaton --method glushkov --steps '(a+b)*abb'")))]
    Automaton(ToAutomaton),
    /// Print the language as a short regular expression
    #[cfg_attr(feature = "cli", command(after_help = example!("regex --syntax book thirds.mc")))]
    Regex(ToRegex),
    /// List, count or sample the accepted words
    #[cfg_attr(feature = "cli", command(after_help = example!("words --count 100 thirds.mc")))]
    Words(ListWords),
    /// List the Myhill–Nerode classes, and the suffixes that tell them apart
    #[cfg_attr(feature = "cli", command(after_help = example!("classes --syntax book 'book:(0+1)*01'")))]
    Classes(ListClasses),
    /// Print the syntactic monoid, and decide whether the language is star-free
    #[cfg_attr(feature = "cli", command(after_help = example!("monoid 'book:(ab)*'")))]
    Monoid(FindMonoid),
    /// Give a word's leftmost derivation, its parse tree and the number of its trees
    #[cfg_attr(feature = "cli", command(after_help = example!("parse sums.mc 'id+id*id'", "parse --method cyk --steps sums.mc id+id", "parse --method slr --steps sums.mc id+id")))]
    Parse(ParseWord),
    /// Split a word as the pumping lemma does
    #[cfg_attr(feature = "cli", command(after_help = example!("pump --steps thirds.mc 101101")))]
    Pump(Pump),
    /// Decide whether A and B accept the same words; grammars may only be tested
    #[cfg_attr(feature = "cli", command(after_help = example!("equal decimal.mc 're:[+-]?[0-9]+'")))]
    Equal(Compare),
    /// Decide whether B accepts every word of A
    #[cfg_attr(feature = "cli", command(after_help = example!("included 're:(11)*' thirds.mc", "included nested.mc 're:a*b*'")))]
    Included(Compare),
    /// Look for a word with two parse trees, or prove that there is none
    #[cfg_attr(feature = "cli", command(after_help = example!("ambiguous balanced.mc")))]
    Ambiguous(FindAmbiguity),
    /// Decide a law of regular algebra
    #[cfg_attr(feature = "cli", command(after_help = example!("law '(E+F)* = (E*F)*E*'")))]
    Law(CheckLaw),
    /// Translate a machine to a function in C, C++, Java or Rust
    #[cfg_attr(feature = "cli", command(after_help = example!("translate primes3.mc N=10 -o primes.c")))]
    Translate(Translate),
    /// Check a code matrix against its conditions, and say what is still missing
    #[cfg_attr(feature = "cli", command(after_help = example!("verify primes1.mc")))]
    Verify(Verify),
    /// Compare submissions with a reference, or mark an assignment; -o writes a CSV file
    #[cfg_attr(feature = "cli", command(after_help = example!("grade thirds.mc class -o grades.csv", "example assignment -o week3.toml", "grade week3.toml class -o marks.csv --feedback pages")))]
    Grade(GradeFiles),
    /// Print a bundled machine, or list them
    #[cfg_attr(feature = "cli", command(after_help = example!("example decimal -o decimal.mc")))]
    Example(Example),
}

impl Command {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        if self.gives_no_machine() {
            refuse_machine_forms(session.options)?;
        }
        match self {
            Self::Run(run) => run.answer(session),
            Self::Show(show) => show.answer(session),
            Self::Draw(draw) => draw.answer(session),
            Self::Convert(convert) => convert.answer(session),
            Self::Determinize(of) => of.answer(
                session,
                Fsm::determinize,
                Working::determinize,
                "some context-free languages have no deterministic machine",
            ),
            Self::Minimize(of) => outputs::minimize(of, session),
            Self::Complement(of) => of.answer(
                session,
                Fsm::complement,
                Working::complement,
                "the complement of a context-free language need not be context-free",
            ),
            Self::Reverse(of) => combine::reverse(of, session),
            Self::Star(of) => combine::star(of, session),
            Self::Union(of) => Combination::Union.answer(of, session),
            Self::Intersect(of) => Combination::Intersect.answer(of, session),
            Self::Difference(of) => Combination::Difference.answer(of, session),
            Self::Concat(of) => Combination::Concat.answer(of, session),
            Self::Quotient(quotient) => quotient.answer(session),
            Self::Shuffle(of) => shuffle(of, session),
            Self::Compose(compose) => compose.answer(session),
            Self::Map(map) => map.answer(session),
            Self::Normalize(normalize) => normalize.answer(session),
            Self::Classes(classes) => classes.answer(session),
            Self::Monoid(monoid) => monoid.answer(session),
            Self::Parse(parse) => parse.answer(session),
            Self::Pump(pump) => pump.answer(session),
            Self::Automaton(automaton) => automaton.answer(session),
            Self::Regex(regex) => regex.answer(session),
            Self::Words(words) => words.answer(session),
            Self::Equal(compare) => compare.equal(session),
            Self::Included(compare) => compare.included(session),
            Self::Ambiguous(ambiguous) => ambiguous.answer(session),
            Self::Law(law) => law.answer(session),
            Self::Translate(translate) => translate.answer(session),
            Self::Verify(verify) => verify.answer(session),
            Self::Grade(grade) => grade.answer(session),
            Self::Example(example) => example.answer(session),
        }
    }

    fn gives_no_machine(&self) -> bool {
        matches!(
            self,
            Self::Run(_)
                | Self::Regex(_)
                | Self::Words(_)
                | Self::Classes(_)
                | Self::Monoid(_)
                | Self::Parse(_)
                | Self::Pump(_)
                | Self::Equal(_)
                | Self::Included(_)
                | Self::Ambiguous(_)
                | Self::Law(_)
                | Self::Verify(Verify { infer: false, .. })
                | Self::Grade(_)
        )
    }
}
