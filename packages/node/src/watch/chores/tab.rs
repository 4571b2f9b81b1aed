//! The gas that unpaid work has cost of late.

/// What is forgiven in a block.
pub const REFILL_GAS: u64 = 20_000;

#[derive(Default)]
pub struct Tab {
    spent: u64,
    refilled_at: u64,
}

impl Tab {
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Forgives `per_block` for each block since the last time.
    pub fn refill(&mut self, height: u64, per_block: u64) {
        let blocks = height.saturating_sub(self.refilled_at);
        self.refund(blocks.saturating_mul(per_block));
        self.refilled_at = height;
    }

    pub fn affords(&self, gas: u64, budget: u64) -> bool {
        self.spent.saturating_add(gas) <= budget
    }

    pub fn charge(&mut self, gas: u64) {
        self.spent = self.spent.saturating_add(gas);
    }

    pub fn refund(&mut self, gas: u64) {
        self.spent = self.spent.saturating_sub(gas);
    }
}
