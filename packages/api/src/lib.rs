//! Everything a program needs to talk to Lookout, and no contract.
//!
//! | To | See |
//! | --- | --- |
//! | deploy a protocol | [`config`] |
//! | stake, alert and administer | [`ExecuteMsg`], [`ProtocolMsg`], [`commitment`], [`vrf`] |
//! | read its state | [`QueryMsg`], [`response`], [`assessment`], [`event`] |
//! | decide what counts as an incident | [`validator`] |
//! | react to an alert | [`subscriber`] |
//! | support a kind of trusted hardware | [`verifier`], [`enclave`] |
//!
//! The three protocols share one [`ExecuteMsg`] and one [`QueryMsg`], so one client serves them all.

pub mod assessment;
pub mod commitment;
pub mod config;
pub mod enclave;
pub mod event;
pub mod execute;
pub mod limits;
mod protocol_msg;
pub mod query;
pub mod response;
pub mod subscriber;
pub mod validator;
pub mod verifier;
pub mod vrf;

pub use config::MigrateMsg;
pub use execute::ExecuteMsg;
pub use protocol_msg::ProtocolMsg;
pub use query::QueryMsg;
