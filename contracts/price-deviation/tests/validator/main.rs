#![cfg(test)]
#![allow(
    clippy::arithmetic_side_effects,
    reason = "an overflow should fail the test"
)]

mod config;
mod lockstep;
mod prices;
mod signers;
mod suite;
mod timing;
