//! Watchers of a state validator. Block H of the embedded chain is made at second H, and each test
//! begins at 990. Lockstep's round R starts at 1000 + 10 R, and takes an onset five blocks before that.

mod breaches;
mod endpoints;
mod health;
mod light_client;
mod past;
mod prices;
mod rpc;
mod scanning;
mod scene;
mod size;
