//! The goals. Most are multiples of the empty call, at 31 nodes:
//!
//! - A protocol's message may take 1.35 times, one that moves coins 1.6, and one that calls another
//!   contract 1.9. `register_enclave` may take 900,000 gas.
//! - Each further node may add 80 gas. At 10,000 nodes a message must fit a block of 10,000,000, and a
//!   query 3,000,000.
//! - A guardian's `report` with one action may take 2.6 times.
//! - A payroll's `check_in` may take 2.2 times, or 2.4 in the round of a node's notice, and its other
//!   messages 1.6.
//! - With a state proof, a round's first alert may take 5 times, and a later one with the same bytes 3.

use crate::LARGEST;
use crate::figures::{BASELINE, Figure, Figures, GUARDIAN, PAYROLL, STATE};

const GAS_PER_NODE: u64 = 80;

/// A sentence for each figure that is above its goal.
pub fn misses(figures: &Figures) -> Vec<String> {
    let complain = |figure: &Figure| {
        let Figure {
            protocol,
            message,
            nodes,
            gas,
            ..
        } = figure;
        let goal = goal(figures, figure).filter(|goal| gas > goal)?;
        Some(format!(
            "{protocol} {message} with {nodes} nodes takes {gas} gas, and the goal is {goal}"
        ))
    };
    let ours = (figures.0.iter()).filter(|figure| figure.protocol != BASELINE);
    ours.filter_map(complain).collect()
}

fn goal(figures: &Figures, figure: &Figure) -> Option<u64> {
    let (protocol, message) = (figure.protocol.as_str(), figure.message.as_str());
    let of_empty = |percent| Some(figures.gas(BASELINE, "empty", 31)? * percent / 100);
    match figure.nodes {
        _ if (protocol, message) == (GUARDIAN, "report") => of_empty(260),
        _ if protocol == PAYROLL => of_empty(percent_for_payroll(message)),
        _ if protocol == STATE => of_empty(percent_with_proofs(message)?),
        31 if message == "register_enclave" => Some(900_000),
        31 => of_empty(percent_of_empty(protocol, message)),
        1000 => Some(figures.gas(protocol, message, 31)? + (1000 - 31) * GAS_PER_NODE),
        LARGEST if message.starts_with("query") => Some(3_000_000),
        LARGEST => Some(10_000_000),
        _ => None,
    }
}

/// The goals are for two readings, and RedStone's price is a third.
fn percent_with_proofs(message: &str) -> Option<u64> {
    match Vec::from_iter(message.split(", "))[..] {
        [_, _, "with RedStone"] => None,
        [_, "first", _] => Some(500),
        [_, "later", _] => Some(300),
        _ => None,
    }
}

/// In the round in which a node gives notice, a check-in makes a second query.
fn percent_for_payroll(message: &str) -> u64 {
    match message {
        _ if message.ends_with("notice") => 240,
        _ if message.starts_with("check_in") => 220,
        _ => 160,
    }
}

fn percent_of_empty(protocol: &str, message: &str) -> u64 {
    match (protocol, message) {
        (_, "alert" | "reveal" | "retry_notice") => 190,
        (_, "stake" | "fund" | "withdraw_pool" | "claim" | "withdraw") | ("burned", "settle") => {
            160
        }
        _ => 135,
    }
}
