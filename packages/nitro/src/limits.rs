//! How large a document may be.

/// Nitro's own limit on a payload.
pub const MAX_DOCUMENT_BYTES: usize = 16 * 1024;
