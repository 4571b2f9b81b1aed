use std::time::Duration;

use crate::Refusal;

/// What the enclave needs from its hardware. The host must have no say in any of it.
pub trait Platform {
    fn random(&self) -> Result<[u8; 32], Refusal>;

    /// Since the Unix epoch.
    fn now(&self) -> Result<Duration, Refusal>;

    /// A document that says: this program holds `public_key`, and vouches for `user_data`.
    fn attest(&self, public_key: &[u8], user_data: &[u8]) -> Result<Vec<u8>, Refusal>;
}
