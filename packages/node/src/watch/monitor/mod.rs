//! How the watcher tells people and their tools what is going on.

mod bulletin;
mod health;
mod metrics;
mod news;
mod notify;
mod server;
mod standing;

pub(super) use self::bulletin::Bulletin;
pub use self::health::{Concern, Health};
pub use self::metrics::Metrics;
pub(super) use self::metrics::Outcome;
pub(super) use self::news::News;
pub(super) use self::notify::{Message, Webhook};
pub use self::notify::{Receiver, Trial, test_receivers};
pub(super) use self::server::Server;
pub(super) use self::standing::{Limits, Standing};
