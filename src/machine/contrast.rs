//! How two machines compare that give each word a value, such as an output, and not a yes or a no.

use crate::text::quote;

/// A shortest word to which two machines give different values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The word.
    pub word: String,
    /// What each machine gives, unless it has no run on the word.
    pub values: [Option<String>; 2],
}

/// What `equal` and `grade` need to know of such a comparison.
pub(crate) struct Contrast {
    /// What the values are, such as "output".
    pub noun: &'static str,
    /// Whether they are numbers, which need no quotes.
    pub is_numeric: bool,
    pub difference: Option<Difference>,
    /// If a search found no difference and proved nothing, the length up to which there is none.
    pub checked_up_to: Option<usize>,
    /// What else the reader should know about the answer.
    pub remark: Option<&'static str>,
}

impl Contrast {
    /// A decided comparison of texts, with no remark.
    pub fn new(noun: &'static str, difference: Option<Difference>) -> Self {
        Self { noun, is_numeric: false, difference, checked_up_to: None, remark: None }
    }

    /// `the output "01"`, or `no output`.
    pub fn phrase(&self, value: &Option<String>) -> String {
        match value.as_deref() {
            None => format!("no {} (it has no run)", self.noun),
            Some("") => format!("the empty {}", self.noun),
            Some(number) if self.is_numeric => format!("the {} {number}", self.noun),
            Some(value) => format!("the {} {}", self.noun, quote(value)),
        }
    }

    /// `sentence`, and then the remark.
    pub fn remarked(&self, sentence: String) -> String {
        self.remark.iter().fold(sentence, |sentence, remark| format!("{sentence}; {remark}"))
    }
}
