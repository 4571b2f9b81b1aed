//! What a condition is compiled to.

use cosmwasm_schema::cw_serde;

use crate::Reading;

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The start of its incidents' ids: 1 to 32 letters, digits, `_` and `-`.
    pub name: String,
    /// It is an incident when this is true.
    pub alert_if: Test,
    /// At most 8, each used by `alert_if`.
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
    Not(Box<Test>),
    /// The reading of this name is proven to have no value.
    Missing(String),
    Compare {
        left: Term,
        is: Comparison,
        right: Term,
    },
    /// The two are the same, byte for byte.
    SameText {
        left: Text,
        right: Text,
    },
}

#[cw_serde]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

/// An exact number. Nothing is rounded, and nothing overflows.
#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Term {
    /// In decimal, such as `1.01`.
    Constant(String),
    /// The reading of this name.
    Reading(String),
    /// The time of the header that seals the state, in whole Unix seconds.
    Time {},
    Abs(Box<Term>),
    Negate(Box<Term>),
    Add {
        left: Box<Term>,
        right: Box<Term>,
    },
    Subtract {
        left: Box<Term>,
        right: Box<Term>,
    },
    Multiply {
        left: Box<Term>,
        right: Box<Term>,
    },
    /// `by` is a constant other than zero. A reading there would go quiet just when it reaches zero.
    Divide {
        left: Box<Term>,
        by: String,
    },
}

#[cw_serde]
#[serde(deny_unknown_fields)]
#[schemaifier(mute_warnings)]
#[derive(Eq)]
#[non_exhaustive]
pub enum Text {
    Constant(String),
    /// The reading of this name.
    Reading(String),
}
