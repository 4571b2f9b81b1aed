//! The error of every step.

use std::ops::Range;

use crate::wording;

/// What is wrong with a text. The message may quote it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    /// In bytes. `None` if the whole text is to blame.
    pub span: Option<Range<usize>>,
    pub message: String,
}

impl From<toml::de::Error> for Flaw {
    fn from(error: toml::de::Error) -> Self {
        Self {
            span: error.span(),
            message: wording::in_plain_words(error.message()),
        }
    }
}
