//! What keeps a reading from having a value.

/// Why a reading cannot be evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    #[error("its value is not proven")]
    NotShown,
    #[error("it has no value")]
    Missing,
    #[error("what is stored there is not JSON")]
    NotJson,
    #[error("what is stored there is not a protobuf message with such fields")]
    NotProtobuf,
    #[error("what is stored there is not UTF-8")]
    NotText,
    #[error("what is stored there does not fit its encoding")]
    OtherEncoding,
    #[error("its value, \"{0}\", is not a number")]
    NotANumber(String),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{reading}` cannot be evaluated: {flaw}")]
#[non_exhaustive]
pub struct Problem {
    pub reading: String,
    pub flaw: Flaw,
}
