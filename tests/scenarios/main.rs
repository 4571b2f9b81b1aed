//! Scenarios against the three protocol contracts, the guardian and the payroll. They form one binary,
//! because linking is slow.
//!
//! To see that the tests notice a changed line, run `cargo mutants -p lookout-game`, and
//! `cargo mutants -p lookout-ledger --test-package lookout-tests`.

mod admin;
mod attested;
mod breaker;
mod caveats;
mod check_alert;
mod commit_reveal;
mod config;
mod cost;
mod cross_pair;
mod early_seal;
mod fail_safe;
mod fairness;
mod guardian;
mod history;
mod incidents;
mod lockstep;
mod money;
mod payoffs;
mod payroll;
mod queries;
mod roster;
mod sequential;
mod settlement;
mod signer;
mod state;
mod subscribers;
mod vrf;
mod without_notices;
