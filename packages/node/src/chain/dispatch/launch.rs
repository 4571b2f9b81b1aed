//! An order that is signed ahead, and goes to each endpoint the moment that it announces the block before.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::{Dispatcher, Order};
use crate::chain::field::Field;
use crate::chain::race::best_of;
use crate::chain::{Board, ChainError, Heads, Rpc, Submitted};
use crate::sync::lock;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Waiting,
    /// Some endpoint has announced the block. That may be a lie, so the others wait for their own.
    Begun,
    /// The block is known to exist.
    Released,
    Withdrawn,
}

/// When an order is out of date, and so does not leave by itself.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    /// The longest that a block may take.
    pub wait: Duration,
    /// Once this block is served there is no time to make another order, so this one goes after all.
    pub deadline: u64,
}

impl Patience {
    fn is_spent(self, board: &Board) -> bool {
        board.longest_wait() > self.wait && board.served() < self.deadline
    }
}

/// Dropping it withdraws it from the endpoints that have not had it.
pub(crate) struct Launch {
    pub order: Order,
    heads: Arc<Heads>,
    stage: Arc<Mutex<Stage>>,
    patience: Patience,
    field: Field<Submitted>,
}

impl Dispatcher {
    /// `blocks` are those that the order may land in.
    pub fn prepare(&self, order: Order, blocks: Range<u64>, patience: Patience) -> Launch {
        let stage = Arc::new(Mutex::new(Stage::Waiting));
        let wait = self
            .heads
            .board
            .read(|board| board.time_until(blocks.start - 1));
        let gate = Gate {
            blocks,
            stage: Arc::clone(&stage),
            expected_at: Instant::now() + wait,
            patience,
        };
        let (this, awaited) = (self.clone(), order.clone());
        let mut field = Field::new(&self.rpc, move |one: &Rpc| {
            let lane = &this.lanes[one.lead_index()];
            // If this fails, so may the delivery, which then says why.
            let _ = lane.sign_ahead(&awaited);
            match this
                .heads
                .until(|board| gate.decide(board, one.lead_index()))
            {
                Some(true) => lane.deliver(&awaited),
                _ => Err(ChainError::unreachable("it was withdrawn".into())),
            }
        });
        self.heads.board.change(|board| board.awaited += 1);
        field.ask_all();
        Launch {
            order,
            heads: Arc::clone(&self.heads),
            stage,
            patience,
            field,
        }
    }
}

/// When an order may leave.
struct Gate {
    blocks: Range<u64>,
    stage: Arc<Mutex<Stage>>,
    /// When the block before should have come, at the chain's pace.
    expected_at: Instant,
    patience: Patience,
}

impl Gate {
    /// Whether to send to this endpoint; `None` to wait. A claim that runs ahead of both the served blocks
    /// and the clock draws nothing out, as the order may hold a vote.
    fn decide(&self, board: &Board, index: usize) -> Option<bool> {
        let mut stage = lock(&self.stage);
        match *stage {
            Stage::Withdrawn => Some(false),
            Stage::Released => Some(true),
            Stage::Waiting if self.patience.is_spent(board) => None,
            Stage::Waiting | Stage::Begun => {
                let next = board.sightings[index].claim()?.saturating_add(1);
                let is_near = board.served().saturating_add(2) >= self.blocks.start;
                let is_plausible = is_near || Instant::now() >= self.expected_at;
                (is_plausible && self.blocks.contains(&next)).then(|| *stage = Stage::Begun)?;
                Some(true)
            }
        }
    }
}

impl Launch {
    pub fn is_stale(&self) -> bool {
        self.heads.board.read(|board| self.patience.is_spent(board))
    }

    /// False if it has already gone to an endpoint, and then it still goes to the others.
    pub fn withdraw(&self) -> bool {
        self.advance(&[Stage::Waiting], Stage::Withdrawn)
    }

    /// Sends it to the endpoints that have not had it, and returns once one has taken it.
    pub fn release(mut self) -> Result<Submitted, ChainError> {
        self.advance(&[Stage::Waiting, Stage::Begun], Stage::Released);
        self.field.restart_clocks();
        best_of(self.field.gather(Result::is_ok), |_| ())
    }

    fn advance(&self, from: &[Stage], to: Stage) -> bool {
        // The lanes wait on the board.
        self.heads.board.change(|_| {
            let mut stage = lock(&self.stage);
            let is_allowed = from.contains(&stage);
            if is_allowed {
                *stage = to;
            }
            is_allowed
        })
    }
}

impl Drop for Launch {
    fn drop(&mut self) {
        self.advance(&[Stage::Waiting, Stage::Begun], Stage::Withdrawn);
        self.heads.board.change(|board| board.awaited -= 1);
    }
}

#[cfg(test)]
mod tests;
