//! The game's arithmetic against models that share no code with it.

// A model is easiest to check in plain arithmetic, and an overflow in a test fails it.
#![allow(
    clippy::arithmetic_side_effects,
    clippy::unwrap_used,
    clippy::float_arithmetic
)]

mod bribery;
mod order;
mod payoff;
mod resistance;
mod round;

use lookout_game::{Penalty, Terms};

fn terms(penalty: u128, bounty: u128) -> Terms {
    Terms {
        penalty: Penalty::new(penalty).unwrap(),
        bounty,
    }
}
