//! From the text of an expression to tokens, to a tree without types, to a [`Test`].

mod syntax;
mod token;
mod typing;

use lookout_condition::{Encoding, KEYWORDS, Reading, Source, Test};

use crate::mistake::Fault;
use crate::reason::Reason;
use token::Token;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    Text,
}

pub struct Declared {
    pub reading: Reading,
    /// With none, each use of the reading decides.
    pub fixed_type: Option<Type>,
}

impl Declared {
    /// With the type that follows from the reading itself.
    pub fn new(reading: Reading) -> Self {
        let fixed_type = match reading.source {
            Source::Admin { .. }
            | Source::Raw {
                encoding: Encoding::Hex,
                ..
            } => Some(Type::Text),
            // As a text it would be compared without its decimals.
            _ if reading.decimals > 0 => Some(Type::Number),
            _ => None,
        };
        Self {
            reading,
            fixed_type,
        }
    }
}

pub fn compile(text: &str, declared: &[Declared]) -> Result<Test, Fault> {
    let tokens = token::split(text)?;
    (tokens.iter()).try_for_each(|token| check_case(token, declared))?;
    typing::check(&syntax::parse(&tokens)?, declared)
}

/// `AND` is a slip for `and`, unless a reading has that name.
fn check_case(token: &Token, declared: &[Declared]) -> Result<(), Fault> {
    let wrong = token.written;
    let is_meant = |word: &&str| *word != wrong && word.eq_ignore_ascii_case(wrong);
    match KEYWORDS.into_iter().find(is_meant) {
        Some(right) if declared.iter().all(|it| it.reading.name != wrong) => {
            let wrong = wrong.into();
            Err(Fault::new(token.at, Reason::Spelling { wrong, right }))
        }
        _ => Ok(()),
    }
}
