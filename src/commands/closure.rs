//! `normalize`, `quotient`, `shuffle` and `map`.

use serde::{Deserialize, Serialize};

use super::operate::{Binary, Construction};
use super::session::{Session, of_kind};
use super::status::Status;
use crate::algebra::{CharSet, Words};
use crate::fsm::{Side, Substitution};
use crate::grammar::GrammarOperation;
use crate::host::files::{self, Entry};
use crate::signs::Sign;
use crate::text::quote;
use crate::working::Working;
use crate::{Error, Fsm, NormalForm, Result};

/// Puts a machine into a normal form.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Normalize {
    /// A file, - for standard input, or text after re: or book:
    pub machine: String,
    /// An automaton can be made no-epsilon, trim or complete; a grammar, anything but complete
    #[cfg_attr(feature = "cli", arg(long, required = true))]
    pub form: Option<NormalForm>,
    /// How the result is made and given.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub construction: Construction,
}

impl Normalize {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let form = self.form.ok_or_else(|| Error::Invalid("name a `form`, such as trim".into()))?;
        let machine = session.load(&self.machine)?;
        let is_linear = || Fsm::try_from(machine.clone()).is_ok();
        if machine.is_context_free() && !(form == NormalForm::Complete && is_linear()) {
            let operation = GrammarOperation::Normalize(form);
            return self.construction.answer_by_grammar(session, &[&machine], operation);
        }
        let fsm: Fsm = of_kind(&self.machine, machine)?;
        let working = || Working::normalize(&fsm, form);
        self.construction.answer(session, |budget| fsm.normalize(form, budget), working)
    }
}

/// Takes the words of one language off the end, or the beginning, of those of another.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct Quotient {
    /// The machine whose words are shortened
    #[cfg_attr(feature = "cli", arg(value_name = "A"))]
    pub left: String,
    /// The machine whose words are taken off
    #[cfg_attr(feature = "cli", arg(value_name = "B"))]
    pub right: String,
    /// Take a word of B off the beginning, not the end
    #[cfg_attr(feature = "cli", arg(long = "left"))]
    pub from_left: bool,
    /// How the result is made and given.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub construction: Construction,
}

impl Quotient {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let (fsm, divisor) = session.load_automata(&self.left, &self.right)?;
        let fsm = fsm.plainest();
        let side = if self.from_left { Side::Left } else { Side::Right };
        let working = || Working::quotient(&fsm, &divisor, side);
        self.construction.answer(session, |budget| fsm.quotient(&divisor, side, budget), working)
    }
}

pub(super) fn shuffle(of: &Binary, session: &mut Session) -> Result<Status> {
    of.answer(
        session,
        |a, b, budget| a.plainest().shuffle(&b.plainest(), budget),
        |a, b| Working::shuffle(&a.plainest(), &b.plainest()),
    )
}

/// Applies a homomorphism or a substitution to a language, or its inverse.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
#[non_exhaustive]
pub struct MapSymbols {
    /// A file, - for standard input, or text after re: or book:
    pub machine: String,
    /// A word, as a=01 or b=ε; or a language, as `a=re:x*`, `a=book:x+y` or a=FILE.mc. Other
    /// symbols stay as they are
    #[cfg_attr(feature = "cli", arg(value_name = "SYMBOL=IMAGE", required = true))]
    pub images: Vec<String>,
    /// Give the words, over the named symbols alone, whose image MACHINE accepts
    #[cfg_attr(feature = "cli", arg(long))]
    pub inverse: bool,
    /// How the result is made and given.
    #[cfg_attr(feature = "cli", command(flatten))]
    #[serde(flatten)]
    pub construction: Construction,
}

impl MapSymbols {
    pub(super) fn answer(&self, session: &mut Session) -> Result<Status> {
        let machine = session.load_open(&self.machine)?;
        session.warn_of_stand_ins(machine.as_fsm())?;
        let map = self.substitution(session)?;
        let met = if self.inverse { map.image_symbols() } else { map.named_symbols() };
        let machine = session.settle(machine, || met)?;
        if machine.is_context_free() {
            self.remark(&machine.as_kind().symbols(), &map, session)?;
            let operation = match self.inverse {
                true => GrammarOperation::InverseImage(&map),
                false => GrammarOperation::Image(&map),
            };
            return self.construction.answer_by_grammar(session, &[&machine], operation);
        }
        let fsm: Fsm = of_kind(&self.machine, machine)?;
        let fsm = fsm.plainest();
        self.remark(&fsm.alphabet(), &map, session)?;
        if self.inverse {
            let working = || Working::inverse_image(&fsm, &map);
            return self.construction.answer(
                session,
                |budget| fsm.inverse_image(&map, budget),
                working,
            );
        }
        self.construction.answer(
            session,
            |budget| fsm.image(&map, budget),
            || Working::image(&fsm, &map),
        )
    }

    /// Points out the symbols of the machine, or of the map, that the other lacks.
    fn remark(&self, alphabet: &CharSet, map: &Substitution, session: &mut Session) -> Result<()> {
        if self.inverse {
            let lost = alphabet.difference(&map.image_symbols());
            let Some(c) = lost.difference(&map.named_symbols()).first() else { return Ok(()) };
            let (lost, c) = (Words::from(lost), c.escape_debug());
            return session.note(format!(
                "no image has {lost}; the result has only the named symbols, so add {c}={c} to keep {c}"
            ));
        }
        let unknown = map.named_symbols().difference(alphabet);
        if unknown.is_empty() {
            return Ok(());
        }
        let unknown = Words::from(unknown);
        session.warn(format!("the machine never reads {unknown}; was --inverse meant?"))
    }

    fn substitution(&self, session: &mut Session) -> Result<Substitution> {
        let mut map = Substitution::default();
        for given in &self.images {
            let wrong = |cause: &str| Error::Invalid(format!("{}: {cause}", quote(given)));
            let mut chars = given.chars();
            let (Some(symbol), Some('=')) = (chars.next(), chars.next()) else {
                return Err(wrong("write one symbol, = and its image, as in a=01, b=ε or c=re:x*"));
            };
            if map.0.contains_key(&symbol) {
                return Err(wrong("this symbol already has an image"));
            }
            let image = chars.as_str();
            map = if is_operand(image, session) {
                map.with_language(symbol, session.load_as::<Fsm>(image)?.plainest().into_owned())
            } else {
                match Sign::spelt(image) {
                    Some(Sign::EmptyWord) => map.with_word(symbol, ""),
                    Some(Sign::EmptySet) => {
                        map.with_language(symbol, Fsm::builder("none").build()?)
                    }
                    _ => {
                        if image.chars().count() > 1 && image.contains(['*', '|', '+']) {
                            session.warn(format!(
                                "{} is taken as one word; an expression goes after re: or book:",
                                quote(image)
                            ))?;
                        }
                        map.with_word(symbol, image)
                    }
                }
            };
        }
        Ok(map)
    }
}

/// Whether an image names a language. Its text decides, so that a stray file called `01` changes no
/// word, and a misspelt file is not taken for one.
fn is_operand(image: &str, session: &Session) -> bool {
    let has_extension = image.rsplit_once('.').is_some_and(|(stem, extension)| {
        !stem.is_empty()
            && extension.len() > 1
            && extension.chars().all(|c| c.is_ascii_alphabetic())
    });
    let options = session.options;
    has_extension
        || ["re:", "book:", "./", "../"].iter().any(|prefix| image.starts_with(prefix))
        || image.len() > 1 && image.contains('/') && files::entry(image.as_ref()) != Entry::Missing
        || options.texts.contains_key(image)
        || options.machines.contains_key(image)
}
