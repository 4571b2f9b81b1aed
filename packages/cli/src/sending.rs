//! Sending a transaction, trying it, or printing it for someone else to sign.
