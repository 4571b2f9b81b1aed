//! What a deployment watches and does, and each way in which Lookout's promises fail for it.

pub mod joining;
