//! What can go wrong, and where in the user's text it did.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::budget::Exhausted;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer. A rejected word or a refuted law is an answer, never an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or an operand is wrong at a known place.
    #[error("{0}")]
    Input(Box<Diagnostic>),
    /// The request cannot be met: a machine of the wrong kind, or a format that cannot hold it.
    #[error("{0}")]
    Invalid(String),
    /// A fixed limit on size was passed.
    #[error("{0}")]
    TooLarge(String),
    /// A [`Budget`](crate::Budget) ran out, so the question is still open.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
}

impl Error {
    pub(crate) fn io(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        |source| Self::Io { path: path.into(), source }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(Box::new(diagnostic))
    }
}

/// An error or a warning about the user's text: the place, the cause and what to do.
///
/// It displays as one line; [`render`](Self::render) adds the marked source line and the advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    file: String,
    message: String,
    help: Option<String>,
    place: Option<Box<SourceLocation>>,
    warning: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct SourceLocation {
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

/// Characters of a long line that are shown on each side of the mark.
const CONTEXT: usize = 60;

impl Diagnostic {
    /// About a file as a whole.
    pub(crate) fn new(file: &str, message: impl Into<String>) -> Self {
        let message = clipped(&message.into(), 400);
        Self { file: file.into(), message, help: None, place: None, warning: false }
    }

    /// Points at the bytes `span` of `text`.
    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = text.ceil_char_boundary(span.end).clamp(start, line_end);
        let before = &text[line_start..start];
        let column = before.chars().count() + 1;
        let mut excerpt = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", clipped(&before[cut..], usize::MAX)),
            None => clipped(before, usize::MAX),
        };
        let mark_start = excerpt.len();
        excerpt += &clipped(&text[start..end], CONTEXT);
        let marked = mark_start..excerpt.len();
        excerpt += &clipped(&text[end..line_end], CONTEXT);
        let line = text[..start].bytes().filter(|&byte| byte == b'\n').count() + 1;
        self.place = Some(Box::new(SourceLocation { line, column, excerpt, marked }));
        self
    }

    pub(crate) fn saying(mut self, message: String) -> Self {
        self.message = message;
        self
    }

    pub(crate) fn advise(mut self, help: impl Into<String>) -> Self {
        self.help = Some(clipped(&help.into(), 400));
        self
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.warning = true;
        self
    }

    /// The file or operand.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line and the column, both counted from 1, unless the whole file is meant.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The full report, as a compiler would print it, with ANSI colours if `colour`.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.warning { Level::WARNING } else { Level::ERROR };
        let title = self.to_string();
        let mut group = annotate_snippets::Group::with_title(level.primary_title(&title));
        if let Some(place) = &self.place {
            let mark = AnnotationKind::Primary.span(place.marked.clone());
            group = group
                .element(Snippet::source(&place.excerpt).line_start(place.line).annotation(mark));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(1000).render(&[group])
    }
}

impl serde::Serialize for Diagnostic {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut keys = serializer.serialize_struct("Diagnostic", 6)?;
        keys.serialize_field("file", &self.file)?;
        keys.serialize_field("line", &self.place.as_ref().map(|place| place.line))?;
        keys.serialize_field("column", &self.place.as_ref().map(|place| place.column))?;
        let length = |place: &SourceLocation| place.excerpt[place.marked.clone()].chars().count();
        keys.serialize_field("length", &self.place.as_deref().map(length))?;
        keys.serialize_field("message", &self.message)?;
        keys.serialize_field("help", &self.help)?;
        keys.end()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file)?;
        if let Some((line, column)) = self.position() {
            write!(f, ":{line}:{column}")?;
        }
        write!(f, ": {}", self.message)
    }
}

/// The start of `text`, with nothing in it that a terminal would act on.
pub(crate) fn clipped(text: &str, most: usize) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut kept: String = chars.by_ref().take(most).collect();
    kept.extend(chars.next().map(|_| '…'));
    kept
}

/// The known name that `typed` is most likely a slip for.
pub(crate) fn nearest<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = clipped(typed, 40).to_lowercase();
    known
        .filter(|name| name.len() <= 40)
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= typed.len() / 3)
        .min()
        .map(|(_, name)| name)
}
