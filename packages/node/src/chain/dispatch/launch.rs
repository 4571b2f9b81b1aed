//! An order that is signed ahead, and goes to each endpoint the moment that it announces the block before.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::{Dispatcher, Order};
use crate::chain::race::{Field, best_of};
use crate::chain::{ChainError, Heads, Rpc, Submitted};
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

/// Dropping it withdraws it from the endpoints that have not had it.
pub(crate) struct Launch {
    pub order: Order,
    heads: Arc<Heads>,
    stage: Arc<Mutex<Stage>>,
    field: Field<Submitted>,
}

impl Dispatcher {
    /// `blocks` are those that the order may land in.
    pub fn prepare(&self, order: Order, blocks: Range<u64>) -> Launch {
        let stage = Arc::new(Mutex::new(Stage::Waiting));
        let (this, shared, awaited) = (self.clone(), Arc::clone(&stage), order.clone());
        let mut field = Field::new(&self.rpc, move |one: &Rpc| {
            let lane = &this.lanes[one.lead_index()];
            // If this fails, so may the delivery, which then says why.
            let _ = lane.sign_ahead(&awaited);
            match await_block(&this.heads, one.lead_index(), &blocks, &shared) {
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
            field,
        }
    }
}

/// Whether to send.
fn await_block(
    heads: &Heads,
    index: usize,
    blocks: &Range<u64>,
    stage: &Mutex<Stage>,
) -> Option<bool> {
    heads.until(|board| {
        let next = (board.sightings[index].claim()).map(|height| height.saturating_add(1));
        let mut stage = lock(stage);
        match *stage {
            Stage::Withdrawn => Some(false),
            Stage::Released => Some(true),
            Stage::Waiting | Stage::Begun => {
                next.filter(|next| blocks.contains(next))?;
                *stage = Stage::Begun;
                Some(true)
            }
        }
    })
}

impl Launch {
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
