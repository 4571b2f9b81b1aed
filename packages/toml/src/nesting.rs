//! TOML's parser bounds dotted keys and brackets each by itself. Together they can make a table
//! thousands deep, and dropping that overflows the stack.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::Flaw;

const MAX_LEVELS: usize = 256;

pub fn check(text: &str) -> Result<(), Flaw> {
    // The level now, and just inside each open bracket.
    let (mut level, mut open) = (0, Vec::new());
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::Dot => level += 1,
            TokenKind::LeftCurlyBracket | TokenKind::LeftSquareBracket => {
                level += 1;
                open.push(level);
            }
            TokenKind::RightCurlyBracket | TokenKind::RightSquareBracket => {
                open.pop();
            }
            TokenKind::Comma => level = open.last().copied().unwrap_or(0),
            TokenKind::Newline if open.is_empty() => level = 0,
            _ => {}
        }
        if level > MAX_LEVELS {
            return Err(Flaw {
                span: Some(token.span().start()..token.span().end()),
                message: format!("tables and arrays are nested more than {MAX_LEVELS} deep"),
            });
        }
    }
    Ok(())
}
