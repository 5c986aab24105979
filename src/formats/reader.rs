//! Finds a machine's text, tells its format, and hands it to that format's parser.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::context::{Context, ExpressionText, Imports};
use super::textbook::{self, Dialect};
use super::{
    att, bare, busy_beaver, dot, grammar, jflap, mata, mc, morphett, practical, tuple,
    turingmachine_io,
};
use crate::error::clipped;
use crate::fsm::WrittenExpression;
use crate::host::decode;
use crate::host::files::{self, Entry, STDIN};
use crate::text::Source;
use crate::{AnyMachine, Diagnostic, Error, Fsm, Result, Turing};

/// A machine that was read, and what its author should look at again.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The machine.
    pub machine: AnyMachine,
    /// Places where the file probably does not mean what it says.
    pub warnings: Vec<Diagnostic>,
    /// Whether it was written as an expression, and not state by state.
    pub is_expression: bool,
    expression: Option<ExpressionText>,
}

impl Loaded {
    /// The expression as it was written.
    ///
    /// # Errors
    ///
    /// If it was written state by state, has an anchor inside it, or is too long once its powers
    /// are written out.
    pub fn expression(&self) -> Result<WrittenExpression> {
        match &self.expression {
            Some(text) => text.read(self.machine.as_kind().symbols()),
            None => Err(Error::Invalid(
                "this is a machine and no expression; `regex` gives an automaton's".into(),
            )),
        }
    }
}

/// Reads a machine in any supported format.
///
/// Each method fails with the file, the line and the cause when the text is wrong.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reader {
    commas_as_lists: bool,
}

impl Reader {
    /// A reader with the usual settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether a JFLAP label such as `0,1` is a list of alternatives. To JFLAP it is one word.
    #[must_use]
    pub fn with_commas_as_lists(self, commas_as_lists: bool) -> Self {
        Self { commas_as_lists }
    }

    /// Reads what the command line calls a MACHINE: a file, `-` for standard input, or text after
    /// `re:`, `book:` or `bb:`. `FILE#2` is the second automaton of a Mata file.
    pub fn operand(&self, operand: &str) -> Result<Loaded> {
        let source = Source { name: &clipped(operand, 40), text: operand };
        self.read(|context| match operand.split_once(':') {
            Some((prefix @ ("re" | "book" | "bb"), text)) => {
                context.prefixed(prefix, Source { text, ..source })
            }
            _ if operand == "-" => context.bytes(STDIN, files::read_stdin()?, Some(Path::new("."))),
            _ if let Some((file, number)) = section_of(operand) => context.section(file, number),
            _ if files::entry(Path::new(operand)) == Entry::Missing => {
                let is_bundled =
                    super::examples().any(|(name, _)| name == operand.trim_end_matches(".mc"));
                let help = match is_bundled {
                    true => {
                        "`matrix-code example NAME -o FILE` writes the bundled machine of this name"
                    }
                    false => "a machine is a file, or an expression after `re:`, `book:` or `bb:`",
                };
                Err(Diagnostic::new(&files::name(Path::new(operand)), "there is no such file")
                    .advise(help)
                    .into())
            }
            _ => context.file(Path::new(operand)),
        })
    }

    /// Reads a file. It may import others from its own folder and below.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Loaded> {
        self.read(|context| context.file(path.as_ref()))
    }

    /// Reads text, which messages call `name`. It may not import files.
    pub fn text(&self, name: &str, text: &str) -> Result<Loaded> {
        self.text_of(name, text, None)
    }

    /// Reads the content of a file, in any encoding. It may not import files.
    #[cfg(feature = "assignments")]
    pub(crate) fn bytes(&self, name: &str, bytes: Vec<u8>) -> Result<Loaded> {
        self.read(|context| context.bytes(name, bytes, None))
    }

    /// Reads text that stands for the content of `file`, and may import what that could.
    pub(crate) fn text_of(&self, name: &str, text: &str, file: Option<&Path>) -> Result<Loaded> {
        self.read(|context| context.bytes(name, text.into(), file.map(folder_of)))
    }

    fn read(&self, parse: impl FnOnce(&mut Context) -> Result<AnyMachine>) -> Result<Loaded> {
        let mut context = Context {
            commas_as_lists: self.commas_as_lists,
            warnings: vec![],
            imports: Imports::default(),
            read_file: Context::file,
            expression: None,
        };
        let machine = parse(&mut context)?;
        let Context { warnings, expression, .. } = context;
        Ok(Loaded { machine, warnings, is_expression: expression.is_some(), expression })
    }
}

/// The two parts of `FILE#2`, unless a file has that whole name.
fn section_of(operand: &str) -> Option<(&Path, NonZeroUsize)> {
    let (file, number) = operand.rsplit_once('#')?;
    let (file, number) = (Path::new(file), number.parse().ok()?);
    (files::entry(Path::new(operand)) == Entry::Missing && files::entry(file) == Entry::File)
        .then_some((file, number))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether text that no other format could read has rules, and is not a faulty file of theirs.
fn is_bare_grammar(source: Source) -> bool {
    let text = source.text.trim_start();
    let is_other = mc::recognises(source)
        || dot::recognises(source)
        || mata::recognises(text)
        || turingmachine_io::recognises(text)
        || text.contains("<structure");
    grammar::has_header(source) || !is_other && grammar::recognises(source)
}

impl Context {
    fn file(&mut self, path: &Path) -> Result<AnyMachine> {
        let bytes = files::read(path)?;
        self.imports.open.push(files::real_path(path).unwrap_or_else(|_| PathBuf::from(path)));
        let machine = self.bytes(&files::name(path), bytes, Some(folder_of(path)));
        self.imports.open.pop();
        machine
    }

    fn section(&mut self, path: &Path, number: NonZeroUsize) -> Result<AnyMachine> {
        let (name, text) = (files::name(path), files::read_text(path)?);
        let fsm = mata::read(Source { name: &name, text: &text }, Some(number), self)?;
        Ok(self.with_doubts(&name, fsm.into()))
    }

    fn bytes(&mut self, name: &str, bytes: Vec<u8>, folder: Option<&Path>) -> Result<AnyMachine> {
        let (text, guess) = decode(name, bytes)?;
        self.warnings.extend(guess);
        let (source, known_warnings) = (Source { name, text: &text }, self.warnings.len());
        self.by_first_lines(source, folder).or_else(|error| {
            // A block of `at` lines looks like a table, as AT&T text does, and must not hide the error.
            if mc::recognises(source) && mc::placement::is_in(source) || att::recognises(&text) {
                return Err(error);
            }
            // A table's title or headings can look like the start of any other format.
            self.warnings.truncate(known_warnings);
            let table = super::table::read(source, self)
                .filter(|table| table.is_ok() || !morphett::is_mostly_rules(&text));
            let machine = match table {
                Some(Ok(machine)) => machine,
                _ if att::could_read(&text) => {
                    self.warnings.truncate(known_warnings);
                    att::read(source, self)?
                }
                // Bare rules come last, so that they take no text from another format.
                _ if is_bare_grammar(source) => {
                    self.warnings.truncate(known_warnings);
                    grammar::read(source, self)?.into()
                }
                _ => table.unwrap_or(Err(error))?,
            };
            Ok(self.with_doubts(name, machine))
        })
    }

    fn by_first_lines(&mut self, source: Source, folder: Option<&Path>) -> Result<AnyMachine> {
        let (name, line) = (source.name, source.text.trim());
        let prefixed = line
            .split_once(':')
            .filter(|(prefix, rest)| ["re", "book", "bb"].contains(prefix) && !rest.contains('\n'));
        let machine = match prefixed {
            Some((prefix, text)) => return self.prefixed(prefix, Source { name, text }),
            None if att::recognises(source.text) => att::read(source, self)?,
            None if grammar::has_header(source) => grammar::read(source, self)?.into(),
            None if line.starts_with('<') => jflap::read(source, self)?,
            None if dot::recognises(source) => dot::read(source, self)?,
            None if let Some(text) = tuple::from_our_latex(source.text) => {
                tuple::read(Source { name, text: &text }, self)?
            }
            None if !mc::begins_with(source, &["code"])
                && tuple::recognises(source, mc::recognises(source)) =>
            {
                tuple::read(source, self)?
            }
            None if morphett::recognises(line) && !line.starts_with(['#', '@']) => {
                self.doubt_morphett(source);
                morphett::read(source, self)?.into()
            }
            None if mc::recognises(source) => mc::read(source, folder, self)?,
            None if mata::recognises(line) => mata::read(source, None, self)?.into(),
            None if turingmachine_io::recognises(line) => {
                turingmachine_io::read(source, self)?.into()
            }
            None if busy_beaver::recognises(line) => return busy_beaver::read(source, self),
            None if let Some(expression) = bare::expression(source.text)
                && !grammar::recognises(source) =>
            {
                return Ok(bare::read(source, expression, self)?.into());
            }
            None => mc::read(source, folder, self)?,
        };
        Ok(self.with_doubts(name, machine))
    }

    /// `S → a L b` is a rule both of Morphett's and of a grammar.
    fn doubt_morphett(&mut self, source: Source) {
        let first = source.text.trim_start().split(['\n', ';']).next().unwrap_or("").trim_end();
        if grammar::recognises(Source { text: first, ..source }) {
            let message = "this is read as a Turing machine in Morphett's format, \
                           but it may be a rule of a grammar";
            let advice = "for a grammar, put `grammar NAME` above it; \
                          for a Turing machine, a comment that begins with `;`";
            self.warn(|| source.mark(source.span(first), message).advise(advice));
        }
    }

    fn with_doubts(&mut self, name: &str, machine: AnyMachine) -> AnyMachine {
        for doubt in machine.as_kind().doubts() {
            self.warn(|| Diagnostic::new(name, doubt.message).advise(doubt.advice));
        }
        machine
    }

    /// The text after `re:`, `book:` or `bb:`.
    fn prefixed(&mut self, prefix: &str, source: Source) -> Result<AnyMachine> {
        match prefix {
            "re" => Ok(practical::read(source, self)?.into()),
            "bb" => busy_beaver::read(source, self),
            _ => {
                let mut parser = textbook::ExpressionParser::new(source, Dialect::Book);
                let expression = parser.read(source.text)?;
                self.warnings.extend(parser.warnings);
                self.expression =
                    Some(ExpressionText::Book { text: source.text.into(), has_bars: false });
                Ok(Fsm::from_terms(&expression)?.into())
            }
        }
    }
}

/// A list of inputs for `machine`, one on each line. An empty line or ε is the empty word. Spaces round
/// an input are dropped, unless a space is one of the machine's symbols.
///
/// # Errors
///
/// If the file cannot be read, is not text, or passes the limit on a file's size.
pub fn read_inputs(path: impl AsRef<Path>, machine: &AnyMachine) -> Result<Vec<String>> {
    let symbols = machine.as_kind().symbols();
    let is_padding = |c: char| c.is_whitespace() && !symbols.contains(c);
    let text = files::read_text(path)?;
    let text = if symbols.contains(' ') && is_padding('\u{a0}') {
        text.replace('\u{a0}', " ")
    } else {
        text
    };
    Ok(text.lines().map(|line| machine.input(line.trim_matches(is_padding)).into()).collect())
}

impl Fsm {
    /// A machine for a pattern in the syntax of the regex crate. The whole word must match.
    ///
    /// # Errors
    ///
    /// On a syntax error, or a feature that is not regular, such as a back-reference.
    pub fn from_regex(pattern: &str) -> Result<Self> {
        Reader::new().operand(&format!("re:{pattern}"))?.machine.try_into()
    }

    /// A machine for an expression in textbook syntax, such as `(0+1)*1`.
    ///
    /// # Errors
    ///
    /// On a syntax error.
    pub fn from_textbook(expression: &str) -> Result<Self> {
        Reader::new().operand(&format!("book:{expression}"))?.machine.try_into()
    }
}

macro_rules! parse_as {
    ($($type:ty),*) => {$(
        impl FromStr for $type {
            type Err = Error;

            /// Reads the text of a file in any supported format, and drops the warnings.
            fn from_str(text: &str) -> Result<Self> {
                Reader::new().text("<text>", text)?.machine.try_into()
            }
        }
    )*};
}

parse_as!(Fsm, crate::Pda, crate::Transducer, Turing, crate::Program, crate::Grammar);
parse_as!(crate::Weighted);
