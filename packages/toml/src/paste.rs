//! What copying from a page or a chat leaves in a file.

use std::iter::repeat_n;

use toml_parser::Source;
use toml_parser::lexer::TokenKind;
use zeroize::Zeroizing;

const ZERO_WIDTH: [char; 3] = ['\u{200b}', '\u{2060}', '\u{feff}'];

/// `text` with plain spaces in place of Markdown's fences and of other spaces, such as the no-break
/// one. Strings stay as they are. JSON quotes its strings as TOML does, so this suits it too.
pub fn tidy(text: &str) -> Zeroizing<String> {
    let spaced = blank_out(text, is_odd_space);
    // An odd space or JSON's colon would hide from the lexer the quote that follows it.
    let lexable = blank_out(&spaced, |c| c == ':');
    let mut tidied = Zeroizing::new(String::with_capacity(text.len()));
    let mut starts_line = true;
    for token in Source::new(&lexable).lex() {
        let span = token.span().start()..token.span().end();
        match token.kind() {
            TokenKind::Atom if starts_line && is_fence(&spaced[span.clone()]) => {
                tidied.extend(repeat_n(' ', span.len()));
            }
            kind if is_string(kind) => tidied.push_str(&text[span]),
            _ => tidied.push_str(&spaced[span]),
        }
        if token.kind() != TokenKind::Whitespace {
            starts_line = token.kind() == TokenKind::Newline;
        }
    }
    tidied
}

/// Each such character becomes as many plain spaces as it has bytes.
fn blank_out(text: &str, is_blanked: fn(char) -> bool) -> Zeroizing<String> {
    let mut spaced = Zeroizing::new(String::with_capacity(text.len()));
    for c in text.chars() {
        match is_blanked(c) {
            true => spaced.extend(repeat_n(' ', c.len_utf8())),
            false => spaced.push(c),
        }
    }
    spaced
}

fn is_odd_space(c: char) -> bool {
    (c.is_whitespace() && !c.is_ascii()) || ZERO_WIDTH.contains(&c)
}

fn is_fence(word: &str) -> bool {
    let marks = word.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    marks.len() >= 3 && (marks.bytes()).all(|mark| matches!(mark, b'`' | b'~'))
}

fn is_string(kind: TokenKind) -> bool {
    use TokenKind::{BasicString, LiteralString, MlBasicString, MlLiteralString};
    matches!(
        kind,
        BasicString | LiteralString | MlBasicString | MlLiteralString
    )
}
