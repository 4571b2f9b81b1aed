//! What a condition is compiled to.

use cosmwasm_schema::cw_serde;

use crate::Reading;

/// A fact about a chain's state that is an incident while it is true.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The start of its incidents' ids: 1 to 32 letters, digits, `_` and `-`, and not `frozen`. An
    /// id adds a colon and the Unix second at which its period began.
    pub name: String,
    /// It is an incident when this is true, and none when it is false or unknown. At most 16 deep,
    /// with 64 operators, numbers and names.
    pub alert_if: Test,
    /// The values that it looks at: 1 to 8, with different names, each used by `alert_if`.
    pub readings: Vec<Reading>,
}

impl Condition {
    pub fn new(name: impl Into<String>, alert_if: Test, readings: Vec<Reading>) -> Self {
        Self {
            name: name.into(),
            alert_if,
            readings,
        }
    }
}

/// Something that is true, false or unknown.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Test {
    /// True if any is true, even if others are unknown.
    Any(Vec<Test>),
    /// False if any is false, even if others are unknown.
    All(Vec<Test>),
    /// True if the test inside is false, and unknown if that is unknown.
    Not(Box<Test>),
    /// The reading of this name is proven to have no value, whatever its `default`.
    Missing(String),
    /// Compares two numbers exactly. It is unknown if either is.
    Compare {
        /// The number before the operator.
        left: Term,
        /// The operator, which reads as "`left` is … `right`".
        is: Comparison,
        /// The number after the operator.
        right: Term,
    },
    /// Two texts are the same, byte for byte.
    SameText {
        /// One of the texts.
        left: Text,
        /// The text that it must equal.
        right: Text,
    },
}

/// How `left` must stand to `right` for a comparison to be true.
#[cw_serde]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// True if `left < right`.
    Less,
    /// True if `left <= right`.
    AtMost,
    /// True if `left == right`, as numbers: 1.0 equals 1.
    Equal,
    /// True if `left != right`, as numbers.
    Unequal,
    /// True if `left >= right`.
    AtLeast,
    /// True if `left > right`.
    Greater,
}

/// An exact number. Nothing is rounded, and nothing overflows.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Term {
    /// A number in decimal, such as `1.01`, of at most 160 digits.
    Constant(String),
    /// The reading of this name, as a number, after its `decimals`.
    Reading(String),
    /// The time of the header that seals the state, in whole Unix seconds.
    Time {},
    /// The number inside, without its sign.
    Abs(Box<Term>),
    /// The number inside, with the opposite sign.
    Negate(Box<Term>),
    /// The sum `left + right`.
    Add {
        /// The number that is added to.
        left: Box<Term>,
        /// The number that is added.
        right: Box<Term>,
    },
    /// The difference `left − right`, which may be negative.
    Subtract {
        /// The number that is taken from.
        left: Box<Term>,
        /// The number that is taken away.
        right: Box<Term>,
    },
    /// The product `left × right`.
    Multiply {
        /// The first factor.
        left: Box<Term>,
        /// The second factor.
        right: Box<Term>,
    },
    /// The exact quotient `left / by`.
    Divide {
        /// The number that is divided.
        left: Box<Term>,
        /// A decimal constant other than zero. A reading here would go quiet just when it reaches
        /// zero.
        by: String,
    },
}

/// One side of a comparison of texts.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Text {
    /// This very text, of up to 256 bytes.
    Constant(String),
    /// The reading of this name, as text.
    Reading(String),
}
