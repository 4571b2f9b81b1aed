//! Scenarios against the three protocol contracts and the guardian. They form one binary, because linking is slow.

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
mod queries;
mod roster;
mod sequential;
mod settlement;
mod signer;
mod subscribers;
mod vrf;
mod without_notices;
