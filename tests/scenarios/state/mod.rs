//! The state validator, alone and beside the protocols and the guardian.

mod client;
mod dates;
mod freezes;
mod prices;
mod protocols;
mod refusals;
mod scene;
mod setup;
