//! How the watcher tells people and their tools what is going on.

mod health;
mod metrics;
mod news;
mod server;
mod standing;
mod webhook;

pub use self::health::{Concern, Health};
pub use self::metrics::Metrics;
pub(super) use self::metrics::Outcome;
pub(super) use self::news::News;
pub(super) use self::server::Server;
pub(super) use self::standing::{Limits, Standing};
pub(super) use self::webhook::{Message, Webhook};
