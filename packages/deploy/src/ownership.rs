//! Whether a contract has yet to be offered to the file's owner.

use lookout_api::response::OwnershipResponse;

/// Whether `address` owns it, or has been offered it.
pub fn is_heir(ownership: &OwnershipResponse, address: &str) -> bool {
    let mut heirs = ownership.proposed.iter().chain([&ownership.owner]);
    heirs.any(|heir| heir.as_str() == address)
}
