//! Messages as people write them, in TOML or JSON and never in base64.

mod body;
mod funds;
mod json;
mod list;
mod message;

pub use body::Body;
pub use funds::Funds;
pub use list::ListOr;
pub use message::{Message, Messages};
