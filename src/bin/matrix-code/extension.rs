//! What the extension of `-o` asks for, which is the same on every command.

use matrix_code::render::{Markup, View};
use matrix_code::{AnyMachine, Budget, Error, Result};

use crate::convert::{self, FormatName};
use crate::draw::{self, Picture};
use crate::session::Session;
use crate::translate::{self, LanguageName};

/// Whether the extension names a form that only a machine can take. `.tex` and `.html` also suit
/// a table or a working.
pub fn wants_machine(session: &Session) -> bool {
    let picture = session.format::<Picture>(None);
    picture.is_some_and(|picture| !matches!(picture, Picture::Tikz | Picture::Html))
        || session.format::<FormatName>(None).is_some()
        || session.format::<LanguageName>(None).is_some()
}

/// For a command whose result is no machine.
pub fn refuse_machine(session: &Session) -> Result<()> {
    match session.extension() {
        Some(extension) if wants_machine(session) && extension != "mc" => Err(Error::Invalid(
            format!("a .{extension} file holds a machine, and this result is none; try .txt"),
        )),
        _ => Ok(()),
    }
}

/// Writes a machine in the form that the extension names, or else as `.mc` text.
pub fn write(machine: &AnyMachine, session: &mut Session) -> Result<()> {
    if let Some(picture) = session.format(None) {
        draw::write(machine, picture, &[], false, Budget::default(), session)
    } else if let Some(language) = session.format(None) {
        translate::write(machine, language, vec![], false, Budget::default(), session)
    } else if session.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("md")) {
        session.write(machine.table(View::Matrix)?.render(Markup::Markdown).as_bytes())
    } else {
        convert::write(machine, None, session)
    }
}
