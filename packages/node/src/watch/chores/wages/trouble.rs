//! What the warning `payroll` can say.

use super::job::Job;
use crate::watch::WatchError;
use crate::watch::payroll::Flaw;

/// Each is a sentence whose subject is the payroll.
#[derive(Debug, thiserror::Error)]
pub(super) enum Trouble {
    #[error(transparent)]
    Flaw(#[from] Flaw),
    #[error("could not be sent what is due: {0}")]
    Unsent(#[from] WatchError),
    #[error("had a {} to no effect; the log says why", .0.noun())]
    InVain(Job),
    #[error("waits for a {}, as the key has no fees beyond those kept for duties", .0.noun())]
    NoFees(Job),
    #[error("waits for a {}, as it has used up its budget of gas", .0.noun())]
    NoGas(Job),
    #[error("gets nothing, as no block is both free of duties and this node's turn")]
    NoBlock,
    #[error("answers slowly, and so is asked seldom")]
    Slow,
}
