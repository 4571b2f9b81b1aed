//! Everything that can be wrong with what a user writes.

use lookout_condition::Invalid;
use lookout_condition::limits::{MAX_DEPTH, MAX_DIGITS};

#[derive(Debug, thiserror::Error)]
pub enum Reason {
    #[error(transparent)]
    Invalid(#[from] Invalid),

    #[error("{0}")]
    Toml(String),
    #[error("{0}")]
    RedstoneTable(String),
    #[error("the file has no [[conditions]]")]
    NoConditions,
    #[error("expected {expected}, and found a TOML {found}")]
    OtherType {
        expected: &'static str,
        found: &'static str,
    },
    #[error("missing key `{0}`")]
    MissingKey(&'static str),
    #[error("unknown key `{key}`; {hint}")]
    UnknownKey { key: String, hint: String },
    #[error("expected {0}")]
    NoChoice(String),
    #[error("`{0}` and `{1}` do not go together")]
    Conflict(&'static str, &'static str),
    #[error("expected a whole number that fits a {0}")]
    NotAnInteger(&'static str),
    #[error("this is not hex: {0}")]
    NotHex(hex::FromHexError),
    #[error("this address's checksum is wrong, so a character is mistyped or left out")]
    Checksum,
    #[error("a signer is 40 hex digits, with or without 0x")]
    NotASigner,
    #[error("a path is written like `a.b[0].c`, or as an array such as [\"a.b\", 0]")]
    NotAPath,
    #[error("this reading is always a text")]
    AlwaysText,
    #[error("a text has no decimals")]
    TextWithDecimals,
    #[error("it reads a RedStone price, so the file needs a [redstone] table of signers")]
    NoSigners,

    #[error("write `{right}` in place of `{wrong}`")]
    Spelling { wrong: String, right: &'static str },
    #[error("there is no `%`: for 5% of x, write `x * 0.05`")]
    Percent,
    #[error("a number has no commas: write 1_000 for a thousand, and 1.5 for one and a half")]
    Comma,
    #[error("there are no powers: write `1e6` for a million, or `x * x` for a square")]
    Power,
    #[error("this quote is curly: use a straight one, \" or '")]
    CurlyQuote,
    #[error("{0:?} means nothing in a condition")]
    Character(char),
    #[error("`{0}` is not a number such as 0.5, 1_000 or 1e6, of at most {MAX_DIGITS} digits")]
    NotANumber(String),
    #[error("this text has no closing quote")]
    OpenText,
    #[error(r#"a text's escapes are \\, \", \', \n, \r, \t, \0 and \u{{…}}"#)]
    Escape,
    #[error("expected {expected}, and found {found}")]
    Expected {
        expected: &'static str,
        found: String,
    },
    #[error("this is not an expression")]
    Syntax,
    #[error("this bracket is never closed")]
    OpenBracket,
    #[error("there is no function `{0}`; there are `abs`, `missing` and `text`")]
    NoSuchFunction(String),
    #[error("comparisons do not chain: for `a < b < c`, write `a < b and b < c`")]
    Chained,

    #[error("there is no reading `{name}`; {hint}")]
    NoSuchReading { name: String, hint: String },
    #[error("a test is needed here, and this is {0}: compare it with something, as in `x > 0`")]
    NotATest(&'static str),
    #[error("a number is needed here, and this is {0}")]
    NotATerm(&'static str),
    #[error("a text is needed here, as the other side is one, and this is {0}")]
    NotAText(&'static str),
    #[error("`{0}` is a number, by its `type` or its `decimals`, and cannot be compared as a text")]
    AlwaysNumber(String),
    #[error("texts have no order: compare them with `==` or `!=`")]
    OrderedText,
    #[error("`{name}` is used as a number, and its default, {default:?}, is not one")]
    DefaultIsText { name: String, default: String },
    #[error(
        "the divisor must be a single number. Dividing by a reading would go quiet just when it \
         reaches zero, so multiply instead: for `a / b > 1.01`, write `a > b * 1.01`"
    )]
    Divisor,
    #[error(
        "this is nested more than {MAX_DEPTH} deep. Each operator of a long sum or product is one \
         level, so split it with brackets, as in `(a + b + c) + (d + e + f)`"
    )]
    TooDeep,
}

/// Suggests the nearest of `known` if `written` may be a slip for it, and otherwise lists them.
pub fn hint(written: &str, known: &[&str]) -> String {
    let written = written.to_lowercase();
    let slips = |name: &&str| strsim::osa_distance(&written, &name.to_lowercase());
    let is_near = |name: &&str| slips(name) <= name.len().div_ceil(4);
    match known.iter().copied().filter(is_near).min_by_key(slips) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if known.is_empty() => "none is declared".into(),
        None => format!("expected {}", one_of(known)),
    }
}

pub fn one_of(names: &[&str]) -> String {
    match names {
        [name] => format!("`{name}`"),
        _ => format!("one of `{}`", names.join("`, `")),
    }
}
