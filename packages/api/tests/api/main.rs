//! Pins the formats that clients depend on.

mod commitment;
mod enclave;
mod event;
mod protocol_msg;
mod vrf;
