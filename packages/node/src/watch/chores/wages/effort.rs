//! What the node has paid for one job in one epoch, and when it tries again.

/// How often a limit may be doubled.
const MAX_WIDENINGS: u32 = 2;

#[derive(Default)]
pub struct Effort {
    epoch: u64,
    paid_tries: u32,
    /// Of the last try that is known to have run out of gas, and one more. It outlasts the epoch, and
    /// shrinks with each first try that does not run out.
    needed_widenings: u32,
    /// The first height at which to try again.
    pub due: u64,
}

impl Effort {
    pub fn turn_to(&mut self, epoch: u64) {
        if self.epoch != epoch {
            self.epoch = epoch;
            self.start_afresh();
        }
    }

    pub fn start_afresh(&mut self) {
        (self.paid_tries, self.due) = (0, 0);
    }

    /// Whether the node has paid for the job in this epoch.
    pub fn has_paid(&self) -> bool {
        self.paid_tries > 0
    }

    /// The endpoint may give no receipts, and too little gas is the one cause that the node can mend.
    pub fn gas_limit(&self, first: u64) -> u64 {
        first.saturating_mul(1 << self.widenings())
    }

    /// `blocks_left` are those of the epoch.
    pub fn note_paid(&mut self, height: u64, blocks_left: u64, has_starved: bool) {
        if has_starved {
            self.needed_widenings = self.widenings() + 1;
        } else if !self.has_paid() {
            self.needed_widenings = self.widenings().saturating_sub(1);
        }
        self.due = height.saturating_add(pause(self.paid_tries, blocks_left));
        self.paid_tries = self.paid_tries.saturating_add(1);
    }

    fn widenings(&self) -> u32 {
        (self.paid_tries.max(self.needed_widenings)).min(MAX_WIDENINGS)
    }
}

pub fn widest(usual: u64) -> u64 {
    usual.saturating_mul(1 << MAX_WIDENINGS)
}

/// It doubles with each setback, and halves again towards the epoch's end. So an epoch of n blocks has
/// about 2 log₂ n tries, and some of them are late.
pub fn pause(setbacks: u32, blocks_left: u64) -> u64 {
    (2u64.saturating_pow(setbacks)).min((blocks_left / 2).max(2))
}

#[cfg(test)]
mod tests {
    use super::Effort;

    #[test]
    fn a_limit_that_ran_out_stays_wide_for_the_next_epoch_and_one_that_was_only_in_vain_does_not() {
        for (has_starved, later) in [(true, 200), (false, 100)] {
            let mut effort = Effort::default();
            effort.note_paid(5, 20, has_starved);
            assert_eq!(effort.gas_limit(100), 200);
            effort.turn_to(1);
            assert_eq!(effort.gas_limit(100), later);
            effort.note_paid(25, 20, false);
            effort.turn_to(2);
            assert_eq!(effort.gas_limit(100), 100);
        }
    }
}
