//! Writes a machine in the form that was asked for. An extension means the same on every command.

use super::names::Picture;
use super::options::Options;
use super::parts::Part;
use super::session::Session;
use crate::formats::{self, Format};
use crate::render::{LayoutStyle, Markup, View};
use crate::translate::Language;
use crate::{AnyMachine, Budget, Error, Result};

/// What a machine can be written as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    File(Format),
    Picture(Picture),
    Code(Language),
    Matrix(Markup),
}

impl Form {
    /// The form that the extension of the output names.
    pub fn by_extension(options: &Options) -> Option<Self> {
        let markdown = options.by_extension().filter(|&markup| markup == Markup::Markdown);
        let file = options.by_extension().map(Self::File);
        let picture = options.by_extension().map(Self::Picture);
        file.or(picture).or(options.by_extension().map(Self::Code)).or(markdown.map(Self::Matrix))
    }

    /// The same, unless the extension also suits prose, as `.tex` and `.html` do.
    pub fn of_machines_alone(options: &Options) -> Option<Self> {
        Self::by_extension(options).filter(|_| options.by_extension::<Markup>().is_none())
    }
}

/// For a command whose result is no machine.
pub(super) fn refuse_machine_forms(options: &Options) -> Result<()> {
    match Form::of_machines_alone(options) {
        None | Some(Form::File(Format::Mc)) => Ok(()),
        Some(_) => Err(Error::Invalid(format!(
            "a .{} file holds a machine, and this result is none; try .txt",
            options.extension().unwrap_or_default()
        ))),
    }
}

/// A machine on its way out, with what only some forms have a use for.
pub(super) struct Export<'a> {
    pub machine: &'a AnyMachine,
    /// A picture shows the run on these, and a translation makes it.
    pub inputs: &'a [String],
    pub budget: Budget,
    /// Whether TikZ or a translation must be complete in itself.
    pub standalone: bool,
    pub layout: LayoutStyle,
}

impl<'a> Export<'a> {
    pub fn of(machine: &'a AnyMachine) -> Self {
        Self {
            machine,
            inputs: &[],
            budget: Budget::default(),
            standalone: false,
            layout: LayoutStyle::Auto,
        }
    }

    /// In the form that the extension names, or else as `.mc` text.
    pub fn write_by_extension(&self, session: &mut Session) -> Result<()> {
        self.write(Form::by_extension(session.options).unwrap_or(Form::File(Format::Mc)), session)
    }

    pub fn write(&self, form: Form, session: &mut Session) -> Result<()> {
        let Self { machine, inputs, budget, standalone, .. } = *self;
        if !matches!(form, Form::File(Format::Mc | Format::Mata)) {
            session.warn_of_stand_ins(machine.as_fsm())?;
        }
        match form {
            // The writer would make the grammar too, but within the usual budget.
            Form::File(format @ (Format::Grammar | Format::Pda))
                if format == Format::Grammar || !machine.is_context_free() =>
            {
                session.written(formats::write(&machine.to_grammar(budget)?.into(), format)?)
            }
            Form::File(format) => session.written(formats::write(machine, format)?),
            Form::Picture(picture) => self.draw(picture, session),
            Form::Code(language) => {
                session.written(machine.translate(language, inputs, standalone, budget)?)
            }
            Form::Matrix(markup) => session.document(machine.table(View::Matrix)?.render(markup)),
        }
    }

    fn draw(&self, picture: Picture, session: &mut Session) -> Result<()> {
        let options = session.options;
        let must_be_text = options.file().is_none() && (options.json || options.on_terminal);
        if must_be_text && matches!(picture, Picture::Png | Picture::Pdf) {
            return Err(Error::Invalid(
                "this picture is not text; name a file for it with -o".into(),
            ));
        }
        if !self.inputs.is_empty()
            && let Some(tree) = self.machine.tree(self.inputs, self.budget)?
        {
            match picture {
                Picture::Dot => return session.document(tree.to_dot()?),
                Picture::Svg => return session.document(tree.to_svg()?),
                Picture::Tikz => return session.document(tree.to_tikz(self.standalone)?),
                Picture::Png => return session.give(Part::Bytes(tree.to_png()?)),
                Picture::Pdf => return session.give(Part::Bytes(tree.to_pdf()?)),
                // The walk brings the tree to the page, but would not say that it is too large.
                Picture::Html => _ = tree.to_svg()?,
            }
        }
        let walk = || self.machine.walk(self.inputs, self.budget);
        let plain = || self.machine.diagram().map(|diagram| diagram.with_layout(self.layout));
        let diagram = || match self.inputs {
            [] => plain(),
            _ => Ok(plain()?.highlight(&walk()?)),
        };
        match picture {
            Picture::Dot => session.document(diagram()?.to_dot()),
            Picture::Svg => session.document(diagram()?.to_svg()?),
            Picture::Tikz => session.document(diagram()?.to_tikz(self.standalone)?),
            Picture::Html => session.document(self.machine.page_with(&plain()?, &walk()?)?),
            Picture::Png => session.give(Part::Bytes(diagram()?.to_png()?)),
            Picture::Pdf => session.give(Part::Bytes(diagram()?.to_pdf()?)),
        }
    }
}
