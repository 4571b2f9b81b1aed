//! The words, numbers, texts and marks of an expression.

use lookout_condition::limits::MAX_NODES;
use lookout_condition::{Invalid, Number};
use winnow::combinator::{alt, delimited, eof, opt, preceded, repeat};
use winnow::error::{ErrMode, ParserError};
use winnow::stream::Location;
use winnow::token::{any, none_of, one_of, take_while};
use winnow::{LocatingSlice, ModalResult, Parser};

use crate::mistake::Fault;
use crate::reason::Reason;

/// More than a condition of [`MAX_NODES`] needs, with every part in brackets. It bounds the tree
/// that the parser builds before its nodes are counted.
const MAX_TOKENS: usize = 8 * MAX_NODES;

const MARKS: [&str; 12] = [
    "<=", ">=", "==", "!=", "<", ">", "+", "-", "*", "/", "(", ")",
];

/// What other languages and word processors have, and what this language has for it.
const SPELLINGS: [(&str, &str); 18] = [
    ("===", "=="),
    ("!==", "!="),
    ("=>", ">="),
    ("=<", "<="),
    ("<>", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("&", "and"),
    ("|", "or"),
    ("=", "=="),
    ("!", "not"),
    ("≥", ">="),
    ("≤", "<="),
    ("≠", "!="),
    ("×", "*"),
    ("÷", "/"),
    ("−", "-"),
    ("–", "-"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Token<'a> {
    pub at: usize,
    pub written: &'a str,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Without its separators.
    Number(String),
    /// Without its quotes and escapes.
    Text(String),
    Word,
    Mark,
    End,
}

type Input<'a> = LocatingSlice<&'a str>;
pub type Parsed<T> = ModalResult<T, Fault>;

impl ParserError<Input<'_>> for Fault {
    type Inner = Self;

    fn from_input(input: &Input) -> Self {
        Self::new(input.current_token_start(), Reason::Syntax)
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

/// Ends the parse, so that no other alternative is tried.
pub fn refuse<T>(at: usize, reason: impl Into<Reason>) -> Parsed<T> {
    Err(ErrMode::Cut(Fault::new(at, reason)))
}

pub fn finish<T>(parsed: Parsed<T>) -> Result<T, Fault> {
    parsed.map_err(|error| match error {
        ErrMode::Backtrack(fault) | ErrMode::Cut(fault) => fault,
        ErrMode::Incomplete(_) => Fault::new(0, Reason::Syntax),
    })
}

/// The last token is [`Kind::End`].
pub fn split(text: &str) -> Result<Vec<Token<'_>>, Fault> {
    let (mut input, mut tokens) = (Input::new(text), Vec::new());
    loop {
        let token = finish(token(&mut input))?;
        if token.kind == Kind::End {
            let at = text.trim_end().len();
            tokens.push(Token { at, ..token });
            return Ok(tokens);
        }
        if tokens.len() == MAX_TOKENS {
            return Err(Fault::new(token.at, Invalid::TooLong));
        }
        tokens.push(token);
    }
}

fn token<'a>(input: &mut Input<'a>) -> Parsed<Token<'a>> {
    let kind = alt((eof.value(Kind::End), number, word, text, mark));
    let spaces = take_while(0.., char::is_whitespace);
    preceded(spaces, kind.with_taken().with_span())
        .map(|((kind, written), span)| Token {
            at: span.start,
            written,
            kind,
        })
        .parse_next(input)
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn word(input: &mut Input) -> Parsed<Kind> {
    (take_while(1.., is_letter).value(Kind::Word)).parse_next(input)
}

/// Takes all that hangs together, so that `5k` is one bad number and not a number and a name.
fn number(input: &mut Input) -> Parsed<Kind> {
    let at = input.current_token_start();
    let exponent = (one_of(['e', 'E']), one_of(['+', '-'])).void();
    let part = alt((exponent, one_of((is_letter, '.')).void()));
    let rest = repeat(0.., part).map(|()| ());
    let written = ((opt('.'), one_of('0'..='9'), rest).take()).parse_next(input)?;
    let is_digit = |c: char| c.is_ascii_digit();
    let separates_digits = |(at, _): (usize, &str)| {
        written[..at].ends_with(is_digit) && written[at + 1..].starts_with(is_digit)
    };
    let digits = written.replace('_', "");
    match written.match_indices('_').all(separates_digits) && Number::parse(&digits).is_some() {
        true => Ok(Kind::Number(digits)),
        false => refuse(at, Reason::NotANumber(written.into())),
    }
}

fn text(input: &mut Input) -> Parsed<Kind> {
    let at = input.current_token_start();
    let quote = one_of(['"', '\'']).parse_next(input)?;
    let content = repeat(0.., alt((escape, none_of(quote)))).parse_next(input)?;
    match opt(quote).parse_next(input)? {
        Some(_) => Ok(Kind::Text(content)),
        None => refuse(at, Reason::OpenText),
    }
}

/// Those that showing a text can write.
fn escape(input: &mut Input) -> Parsed<char> {
    let at = input.current_token_start();
    let digits = take_while(1..=6, |c: char| c.is_ascii_hexdigit());
    let code = delimited("u{", digits, '}')
        .verify_map(|digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    let letter = any.verify_map(|letter| match letter {
        '\\' | '"' | '\'' => Some(letter),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        _ => None,
    });
    let meant = preceded('\\', opt(alt((code, letter)))).parse_next(input)?;
    meant.map_or_else(|| refuse(at, Reason::Escape), Ok)
}

/// The longest match counts, so `==` is no `=`, and `=>` is a slip.
fn mark(input: &mut Input) -> Parsed<Kind> {
    let (at, rest) = (input.current_token_start(), **input);
    let mark = MARKS.into_iter().find(|mark| rest.starts_with(mark));
    let length = mark.map_or(0, str::len);
    let is_slip = |(wrong, _): &(&str, &str)| rest.starts_with(wrong) && wrong.len() > length;
    if let Some((wrong, right)) = SPELLINGS.into_iter().find(is_slip) {
        let wrong = wrong.into();
        return refuse(at, Reason::Spelling { wrong, right });
    }
    match mark {
        _ if rest.starts_with("**") => refuse(at, Reason::Power),
        Some(mark) => mark.value(Kind::Mark).parse_next(input),
        None => refuse(at, stray(rest)),
    }
}

fn stray(rest: &str) -> Reason {
    let mut chars = rest.chars();
    match (chars.next().unwrap_or_default(), chars.next()) {
        ('%', _) => Reason::Percent,
        (',', Some('0'..='9')) => Reason::Comma,
        ('^', _) => Reason::Power,
        ('“' | '”' | '„' | '‘' | '’' | '‚', _) => Reason::CurlyQuote,
        (other, _) => Reason::Character(other),
    }
}
