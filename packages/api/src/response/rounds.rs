//! Answers about a round: when its nodes act, and what they have committed to.

use cosmwasm_schema::cw_serde;
use cosmwasm_std::{Addr, HexBinary};

/// The heights from `start` up to, and not including, `end`.
#[cw_serde]
#[derive(Copy, Eq)]
pub struct Window {
    /// The first height that is inside.
    pub start: u64,
    /// The first height that is past it.
    pub end: u64,
}

impl From<lookout_game::Window> for Window {
    fn from(lookout_game::Window { start, end }: lookout_game::Window) -> Self {
        Self { start, end }
    }
}

impl From<Window> for lookout_game::Window {
    fn from(Window { start, end }: Window) -> Self {
        Self { start, end }
    }
}

/// Where the current round stands.
#[cw_serde]
pub struct RoundResponse {
    /// The height that this answer is for.
    pub height: u64,
    /// The round's number, counted from 0.
    pub round: u64,
    /// Every height of the round.
    pub span: Window,
    /// What counts at `height`.
    pub phase: Phase,
    /// The round's phases in order, with their heights.
    pub windows: Vec<PhaseWindow>,
    /// n: how many nodes are on duty in this round.
    pub members: u32,
    /// Whether the round has raised an alert.
    pub alerted: bool,
}

/// A part of a round, named for what counts in it.
#[cw_serde]
#[derive(Copy, Eq)]
pub enum Phase {
    /// Round 0 has not opened.
    Pending,
    /// Alerts count: from every member in lockstep, from the slot's member in sequential.
    Alert,
    /// Nodes commit to their choices, in commit-reveal.
    Commit,
    /// Nodes open their commitments, in commit-reveal.
    Reveal,
    /// Nothing counts until the next round.
    Closed,
}

/// When one phase of a round runs.
#[cw_serde]
#[derive(Copy, Eq)]
pub struct PhaseWindow {
    /// `alert`, `commit` or `reveal`: the phases in which nodes act.
    pub phase: Phase,
    /// Its heights. In sequential they span the slots that have a member.
    pub window: Window,
}

/// A page of a sequential round's turns.
#[cw_serde]
pub struct SlotsResponse {
    /// The round that was asked about, or else the current one.
    pub round: u64,
    /// In the order in which they come. Those without a member are left out.
    pub slots: Vec<Slot>,
}

/// One node's turn to alert.
#[cw_serde]
pub struct Slot {
    /// Its place in the round, from 1. An alert in it slashes the nodes of all earlier slots.
    pub slot: u32,
    /// The number of the node's seat, from 1.
    pub seat: u32,
    /// The only node that may alert in it.
    pub node: Addr,
    /// The heights at which its alert counts.
    pub window: Window,
}

/// A node's latest commitment.
#[cw_serde]
pub struct CommitmentResponse {
    /// It may be from an earlier round; `null` if the node has never committed.
    pub commitment: Option<PublishedCommitment>,
}

/// A commitment as the contract keeps it.
#[cw_serde]
pub struct PublishedCommitment {
    /// The round that it was made for.
    pub round: u64,
    /// The height of the block that stored it.
    pub height: u64,
    /// The 32-byte hash that the node sent.
    pub commitment: HexBinary,
    /// Whether the node has opened it.
    pub revealed: bool,
}
