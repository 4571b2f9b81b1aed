#![cfg(test)]

mod config;
mod lockstep;
mod prices;
mod signers;
mod suite;
mod timing;
