//! Reads TOML as people type and paste it: [`tidy`] the text, [`parse`] it, and [`deserialize`] that.
//! No step moves a byte, so every place is one in the file as it was written. What strict TOML
//! accepts keeps its meaning.

mod flaw;
mod mend;
mod nesting;
mod paste;
mod wording;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub use flaw::Flaw;
pub use mend::deserialize;
pub use paste::tidy;

/// The table that `text` is, or else its first flaw.
pub fn parse(text: &str) -> Result<Spanned<DeValue<'_>>, Flaw> {
    nesting::check(text)?;
    // The parser finds an unclosed string only after the errors that it causes on later lines.
    let (table, errors) = DeTable::parse_recoverable(text);
    let start = |error: &toml::de::Error| error.span().map_or(usize::MAX, |span| span.start);
    match errors.into_iter().min_by_key(start) {
        Some(error) => Err(error.into()),
        None => Ok(Spanned::new(0..0, DeValue::Table(table.into_inner()))),
    }
}
