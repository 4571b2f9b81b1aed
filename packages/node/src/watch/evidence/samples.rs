//! What a source outside the chain hands over.

use cosmwasm_std::Binary;

/// What a source has said since it was last asked.
#[derive(Default)]
pub(in crate::watch) struct Samples {
    /// Oldest first. The last answer is given again until there is a new one.
    pub evidence: Vec<Binary>,
    /// Whether the last request was answered, with evidence or without; `None` before the first.
    pub last: Option<Result<(), String>>,
}
