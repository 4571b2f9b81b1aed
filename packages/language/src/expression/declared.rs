//! The readings that an expression may name, and their types.

use lookout_condition::{Encoding, Reading, Source};

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    Text,
}

pub struct Declared {
    pub reading: Reading,
    /// With none, each use of the reading decides.
    pub fixed_type: Option<Type>,
}

impl Declared {
    /// With the type that follows from the reading itself.
    pub fn new(reading: Reading) -> Self {
        let fixed_type = match reading.source {
            Source::Admin { .. }
            | Source::Raw {
                encoding: Encoding::Hex,
                ..
            } => Some(Type::Text),
            // As a text it would be compared without its decimals.
            _ if reading.decimals > 0 => Some(Type::Number),
            _ => None,
        };
        Self {
            reading,
            fixed_type,
        }
    }
}
