//! Guardians: their actions as written, checked, rehearsed and given gas.

pub mod check;
mod deployed;
mod grants;
mod margin;
mod rehearsal;
mod review;
mod setup;
mod written;

pub use deployed::Guardian;
pub use margin::{GOOD_MARGIN, with_margin};
pub use rehearsal::{Trial, lacks_message, rehearse};
pub use review::Review;
pub use setup::Setup;
pub use written::{WrittenAction, encode_all};
