//! From the text of an expression to tokens, to a tree without types, to a [`Test`].

mod declared;
mod syntax;
mod token;
mod typing;

use lookout_condition::{KEYWORDS, Test};

use crate::mistake::Fault;
use crate::reason::Reason;
pub use declared::{Declared, Type};
use token::Token;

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
