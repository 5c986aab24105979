//! Fixed limits on input. `docs/limits.md` lists them for users.

/// Bytes in one file.
pub(crate) const FILE_BYTES: u64 = 128 << 20;
/// Brackets within brackets, in any syntax.
pub(crate) const NESTING: usize = 1_000;
/// Files that import one another, and building blocks within building blocks.
pub(crate) const IMPORT_DEPTH: usize = 64;
/// States of a machine that is read, after imports and repeats are written out.
pub(crate) const STATES: usize = 10_000_000;
/// States and cells that substitution may add to one machine.
pub(crate) const SUBSTITUTED: usize = 2_000_000;
/// Arcs of an automaton, after overlapping classes are split.
pub(crate) const ARCS: usize = 50_000_000;
/// Tapes of one Turing machine.
pub(crate) const TAPES: usize = 16;
/// Squares that one run may visit, on all its tapes together.
pub(crate) const TAPE_SQUARES: usize = 120_000_000;
/// Squares that a head may leap to either side. The distance of any two fits an `i64`.
pub(crate) const FARTHEST: u64 = 4_000_000_000_000_000_000;
/// Squares of a tape that is held as stretches, past which it is also written as stretches.
pub(crate) const SPELLED_SQUARES: u64 = 10_000_000;
/// Symbols and values that one trace may hold.
pub(crate) const TRACE_CELLS: usize = 20_000_000;
/// States of a matrix that is printed.
pub(crate) const TABLE_STATES: usize = 2_000;
/// Cells of a transition table that is printed.
pub(crate) const TRANSITION_CELLS: usize = 100_000;
/// States of a matrix whose power or closure is printed.
pub(crate) const SYMBOLIC_STATES: usize = 100;
/// Atoms in one cell of a printed power or closure.
pub(crate) const CELL_WIDTH: u64 = 5_000;
/// Letters in a printed regular expression.
pub(crate) const EXPRESSION_WIDTH: u64 = 1_000_000;
/// Symbols and operators of an expression that is kept as it was written.
pub(crate) const WRITTEN_NODES: usize = 100_000;
/// States of a machine whose working is shown.
pub(crate) const WORKING_STATES: usize = 100;
/// Rows of a parser's table whose working is shown, and the moves that are shown.
pub(crate) const WORKING_ROWS: usize = 500;
pub(crate) const WORKING_MOVES: usize = 1_000;
/// The budget of each parser's table that `show` builds.
pub(crate) const CLASS_STEPS: u64 = 20_000_000;
pub(crate) const CLASS_STATES: usize = 2_000_000;
/// Conflicts of one table that are listed.
pub(crate) const CONFLICTS_IN_TEXT: usize = 50;
pub(crate) const CONFLICTS_IN_JSON: usize = 1_000;
/// Symbols in the rules of a grammar whose working is shown.
pub(crate) const WORKING_SYMBOLS: usize = 5_000;
/// Elements of all the arrays of one program.
pub(crate) const ARRAY_ELEMENTS: usize = 20_000_000;
/// Operators in a row, such as the terms of one sum.
pub(crate) const OPERATOR_DEPTH: usize = 10_000;
/// Operations of a program, with its named relations and conditions written out.
pub(crate) const PROGRAM_SIZE: usize = 2_000_000;
/// Operations of one cell's guards, once they stand before its statements.
pub(crate) const GUARD_SIZE: usize = 50_000;
/// Nodes of an XML or YAML file.
pub(crate) const XML_NODES: u32 = 10_000_000;
/// States and arcs of a diagram that is laid out.
pub(crate) const DRAWN_STATES: usize = 200;
pub(crate) const DRAWN_ARCS: usize = 300;
/// Nodes of a parse tree that is drawn.
pub(crate) const DRAWN_NODES: usize = 1_000;
/// Of a space-time diagram: its steps, the squares of its tapes, and the rows or columns shown.
pub(crate) const SPACE_TIME_STEPS: u64 = 100_000_000;
pub(crate) const SPACE_TIME_SQUARES: usize = 50_000;
pub(crate) const SPACE_TIME_ROWS: usize = 400;
/// Symbols in all the forms of a derivation that is printed.
pub(crate) const DERIVED_SYMBOLS: usize = 1_000_000;
/// Earley items, and rules beside a CYK table, in a working.
pub(crate) const WORKING_ITEMS: usize = 5_000;
/// Steps that a page holds.
pub(crate) const PAGE_STEPS: usize = 2_000;
/// States, and variables, of a program that is verified.
pub(crate) const VERIFIED: usize = 1_000;
/// Calls within calls while a condition is evaluated.
pub(crate) const CALL_DEPTH: usize = 50_000;
/// Bytes of the kinds of text that take far more memory than they have bytes.
pub(crate) const TURING_BYTES: usize = 32 << 20;
pub(crate) const GRAMMAR_BYTES: usize = 32 << 20;
pub(crate) const CODE_BYTES: usize = 8 << 20;
pub(crate) const TEXTBOOK_BYTES: usize = 4 << 20;
pub(crate) const PATTERN_BYTES: usize = 256 << 10;
/// Alternatives in the cells of one automaton, with each letter of a longer word counted.
pub(crate) const WRITTEN_LETTERS: usize = 5_000_000;
/// States of each DFA on the way to an expression that has ¬ or ∩.
pub(crate) const COMBINED_STATES: usize = 200_000;
/// The inputs in one list or class of a Mealy or Moore machine, of which each becomes a move.
pub(crate) const MOVES_OF_A_LIST: usize = 10_000;
/// The bytes in the output of a Moore machine's state, which each move into that state repeats.
pub(crate) const STATE_OUTPUT: usize = 1_000;
/// Digits of a weight in a file, above or below the bar.
pub(crate) const WEIGHT_DIGITS: usize = 1_000;
/// Tests of one law.
pub(crate) const TESTS: usize = 12;
/// Pixels from the origin to anything that an author places, along either axis.
pub(crate) const COORDINATE: f64 = 1_000_000.0;
/// Bytes of a word that is drawn from a grammar for a test.
pub(crate) const DRAWN_WORD: usize = 1_000;
/// Bytes of one answer to an assignment.
#[cfg(feature = "assignments")]
pub(crate) const ANSWER_BYTES: u64 = 16 << 20;
/// Bytes of one student's zip files together.
#[cfg(feature = "assignments")]
pub(crate) const STUDENT_ZIP_BYTES: u64 = 384 << 20;
/// What the smallest zip file counts for among those.
#[cfg(feature = "assignments")]
pub(crate) const LEAST_ZIP_BYTES: u64 = 1 << 20;
/// A student's zip files within zip files.
#[cfg(feature = "assignments")]
pub(crate) const ZIP_DEPTH: usize = 4;
/// Entries of one student's zip files, at each depth.
#[cfg(feature = "assignments")]
pub(crate) const STUDENT_FILES: usize = 10_000;

/// The length at which a search through all the words of an infinite language stops.
pub(crate) fn searched_length(states: usize) -> usize {
    states.isqrt() / 16
}
/// Variables of an `@NFA-bits` file. Unicode has no character for each value of one more.
pub(crate) const BIT_VARIABLES: usize = 20;
/// Steps to find the bit vectors of all formulas of such a file.
pub(crate) const FORMULA_STEPS: usize = 500_000_000;
