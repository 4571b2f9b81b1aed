//! What went wrong with one request, before it is held against an endpoint.

use super::ChainError;

/// Why one endpoint gave no result.
pub(super) enum Failure {
    /// Another endpoint may do better. This one may still have acted on the request.
    Endpoint {
        reason: String,
        may_have_acted: bool,
    },
    /// It lacks the height that was asked for.
    Behind(String),
    /// It understood the request, and said no.
    Final(ChainError),
}

impl Failure {
    pub(super) fn garbage(reason: impl ToString) -> Self {
        Self::Endpoint {
            reason: format!("unreadable reply: {}", reason.to_string()),
            may_have_acted: true,
        }
    }

    pub(super) fn unfit(reason: impl Into<String>) -> Self {
        Self::Endpoint {
            reason: reason.into(),
            may_have_acted: false,
        }
    }
}
