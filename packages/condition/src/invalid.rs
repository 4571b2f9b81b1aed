//! Why a condition, or the terms around it, are refused.

use lookout_redstone::NameError;

use crate::FROZEN_ID;
use crate::limits::{MAX_DEPTH, MAX_DIGITS, MAX_KEY_BYTES, MAX_NAME_BYTES, MAX_NODES};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    #[error("{what} is {value}, and must be from {least} to {most}")]
    OutOfRange {
        what: &'static str,
        value: usize,
        least: usize,
        most: usize,
    },
    #[error(
        "{0:?} cannot name a condition: use 1 to {MAX_NAME_BYTES} letters, digits, `_` and `-`"
    )]
    ConditionName(String),
    #[error(
        "{0:?} cannot name a reading: use 1 to {MAX_NAME_BYTES} letters, digits and `_`, with no digit \
         first, and no word of the language"
    )]
    ReadingName(String),
    #[error("the name `{FROZEN_ID}` is kept for a frozen light client")]
    Reserved,
    #[error("the {0} `{1}` is given twice")]
    Repeated(&'static str, String),
    #[error("{0:?} is not a bech32 address")]
    Address(String),
    #[error("a key has {0} bytes, and must have 1 to {MAX_KEY_BYTES}")]
    KeySize(usize),
    #[error("a map's entry needs a key")]
    NoKey,
    #[error("{0} is empty")]
    Empty(&'static str),
    #[error(transparent)]
    Redstone(#[from] NameError),
    #[error("a RedStone price is never missing, so it takes no default and no `missing`")]
    PriceIsNeverMissing,
    #[error("it reads a RedStone price, and no signers are given")]
    NoSigners,
    #[error("there is no reading `{0}`")]
    NoSuchReading(String),
    #[error("`alert_if` does not use the reading `{0}`")]
    Unused(String),
    #[error("{0:?} is not a decimal number of at most {MAX_DIGITS} digits")]
    NotANumber(String),
    #[error("it divides by zero")]
    ZeroDivisor,
    #[error("`alert_if` is nested more than {MAX_DEPTH} deep")]
    TooDeep,
    #[error("`alert_if` has more than {MAX_NODES} operators, numbers and names")]
    TooLong,
    #[error("{kind} `{name}`: {flaw}")]
    In {
        kind: &'static str,
        name: String,
        flaw: Box<Invalid>,
    },
}

impl Invalid {
    pub fn unless_within(
        what: &'static str,
        value: usize,
        least: usize,
        most: usize,
    ) -> Result<(), Self> {
        if (least..=most).contains(&value) {
            return Ok(());
        }
        Err(Self::OutOfRange {
            what,
            value,
            least,
            most,
        })
    }

    pub(crate) fn within(self, kind: &'static str, name: &str) -> Self {
        let (name, flaw) = (name.into(), Box::new(self));
        Self::In { kind, name, flaw }
    }
}
