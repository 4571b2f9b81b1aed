//! Conditions on a chain's state.
//!
//! A [`Condition`] is a [`Test`] over named [`Reading`]s. Each reading has a [`Place`] in the chain's
//! stores, or is a RedStone price. The state validator and the watcher judge a block with the same
//! [`Condition::assess`], so they cannot disagree about what it shows.
//!
//! Nothing here parses the condition language: `lookout-language` compiles it to these trees.

mod assess;
mod check;
mod evaluate;
mod flaw;
mod invalid;
mod json;
pub mod limits;
mod number;
mod place;
mod prices;
mod protobuf;
mod reading;
mod tree;
mod value;
mod words;

pub use assess::{Assessment, State};
pub use check::{KEYWORDS, check_all};
pub use evaluate::Truth;
pub use flaw::{Flaw, Problem};
pub use invalid::Invalid;
pub use number::Number;
pub use place::Place;
pub use prices::{Oracle, Quotes, Redstone};
pub use reading::{Encoding, KeyPart, Reading, Source, Step};
pub use tree::{Comparison, Condition, Term, Test, Text};
pub use value::Value;

/// The id of the incident that a frozen light client is. No condition has this name.
pub const FROZEN_ID: &str = "frozen";
