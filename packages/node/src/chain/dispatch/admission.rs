//! Whether an endpoint would take a transaction, as its last probe showed.

use crate::config::GasPrice;

#[derive(Clone)]
pub(crate) enum Admission {
    /// At this price.
    Open(GasPrice),
    /// It asks for more than the cap.
    TooDear(String),
    /// The account cannot pay, so nothing more could be learned.
    Unfunded,
    Closed(String),
}
