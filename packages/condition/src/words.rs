//! Trees and readings as a person reads them. A test is shown in the condition language.
//!
//! Whoever deploys a validator chooses its texts, so they are shown escaped.

use std::fmt::{self, Display, Formatter};

use crate::{Comparison, Encoding, KeyPart, Source, Step, Term, Test, Text};

/// How tightly each operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}

/// A part of an expression, in brackets unless its own rank is at least the other.
struct Part<'a>(&'a dyn Display, Rank, Rank);

impl Display for Part<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self(part, rank, least) if rank < least => write!(f, "({part})"),
            Self(part, ..) => part.fmt(f),
        }
    }
}

impl Test {
    fn at_least(&self, least: Rank) -> Part<'_> {
        let rank = match self {
            Self::Any(_) => Rank::Or,
            Self::All(_) => Rank::And,
            Self::Not(_) => Rank::Not,
            Self::Compare { .. } | Self::SameText { .. } => Rank::Comparison,
            Self::Missing(_) => Rank::Atom,
        };
        Part(self, rank, least)
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any(tests) => join(f, tests.iter().map(|it| it.at_least(Rank::And)), " or "),
            Self::All(tests) => join(f, tests.iter().map(|it| it.at_least(Rank::Not)), " and "),
            Self::Not(test) => match &**test {
                Self::SameText { left, right } => texts(f, left, "!=", right),
                test => write!(f, "not {}", test.at_least(Rank::Atom)),
            },
            Self::Missing(name) => write!(f, "missing({name})"),
            Self::Compare { left, is, right } => write!(f, "{left} {is} {right}"),
            Self::SameText { left, right } => texts(f, left, "==", right),
        }
    }
}

/// Between two bare names, `==` would also be the comparison of numbers, by which 1.0 is 1.
fn texts(f: &mut Formatter<'_>, left: &Text, is: &str, right: &Text) -> fmt::Result {
    match (left, right) {
        (Text::Reading(_), Text::Reading(_)) => write!(f, "text({left}) {is} text({right})"),
        _ => write!(f, "{left} {is} {right}"),
    }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        })
    }
}

impl Term {
    fn at_least(&self, least: Rank) -> Part<'_> {
        let rank = match self {
            Self::Add { .. } | Self::Subtract { .. } => Rank::Sum,
            Self::Multiply { .. } | Self::Divide { .. } => Rank::Product,
            Self::Negate(_) => Rank::Sign,
            Self::Constant(_) | Self::Reading(_) | Self::Time {} | Self::Abs(_) => Rank::Atom,
        };
        Part(self, rank, least)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let factor = |term| Term::at_least(term, Rank::Product);
        match self {
            Self::Constant(text) | Self::Reading(text) => f.write_str(text),
            Self::Time {} => f.write_str("time"),
            Self::Abs(term) => write!(f, "abs({term})"),
            Self::Negate(term) => write!(f, "-{}", term.at_least(Rank::Atom)),
            Self::Add { left, right } => write!(f, "{left} + {}", factor(right)),
            Self::Subtract { left, right } => write!(f, "{left} - {}", factor(right)),
            Self::Multiply { left, right } => {
                write!(f, "{} * {}", factor(left), right.at_least(Rank::Sign))
            }
            Self::Divide { left, by } => write!(f, "{} / {by}", factor(left)),
        }
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(text) => write!(f, "{text:?}"),
            Self::Reading(name) => f.write_str(name),
        }
    }
}

impl Display for Source {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Balance { address, denom } => write!(f, "the balance of {address} in {denom:?}"),
            Self::Supply { denom } => write!(f, "the supply of {denom:?}"),
            Self::Item {
                contract,
                item,
                path,
            } => write!(f, "{}item {item:?} of {contract}", Within(path)),
            Self::Entry {
                contract,
                map,
                key,
                path,
            } => {
                write!(f, "{}entry ", Within(path))?;
                join(f, key, ", ")?;
                write!(f, " of map {map:?} of {contract}")
            }
            Self::CodeId { contract } => write!(f, "the code id of {contract}"),
            Self::Admin { contract } => write!(f, "the admin of {contract}"),
            Self::Raw {
                store,
                key,
                fields,
                encoding,
            } => {
                (fields.iter().rev()).try_for_each(|field| write!(f, "field {field} in "))?;
                write!(f, "key {key} of store {store:?}{}", encoding.suffix())
            }
            Self::Redstone { feed } => write!(f, "RedStone's price of {feed}"),
        }
    }
}

impl Encoding {
    fn suffix(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Signed => ", signed",
            Self::BigEndian => ", as a big-endian number",
            Self::Hex => ", in hex",
        }
    }
}

/// A path, as the start of a phrase.
struct Within<'a>(&'a [Step]);

impl Display for Within<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (at, step) in self.0.iter().enumerate() {
            let dot = if at == 0 { "" } else { "." };
            match step {
                Step::Key(key) if is_word(key) => write!(f, "{dot}{key}"),
                Step::Key(key) => write!(f, "{dot}{key:?}"),
                Step::Index(index) => write!(f, "[{index}]"),
            }?;
        }
        f.write_str(if self.0.is_empty() { "" } else { " in " })
    }
}

/// Any other key is quoted, or `a.b` would look like two steps.
fn is_word(key: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_-".contains(&byte);
    !key.is_empty() && key.bytes().all(is_plain)
}

impl Display for KeyPart {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Bytes(bytes) => write!(f, "0x{bytes}"),
            Self::U8(number) => write!(f, "{number}u8"),
            Self::U16(number) => write!(f, "{number}u16"),
            Self::U32(number) => write!(f, "{number}u32"),
            Self::U64(number) => write!(f, "{number}u64"),
            Self::U128(number) => write!(f, "{number}u128"),
        }
    }
}

fn join(
    f: &mut Formatter<'_>,
    parts: impl IntoIterator<Item = impl Display>,
    between: &str,
) -> fmt::Result {
    for (at, part) in parts.into_iter().enumerate() {
        write!(f, "{}{part}", if at == 0 { "" } else { between })?;
    }
    Ok(())
}
