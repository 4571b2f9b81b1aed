//! The rules of docs/payroll.md, written as simply as they can be: every check-in is kept, duty is
//! watched in every block, and each epoch opens in its first. It uses no code of Lookout's.
//!
//! Each action returns `None` if the contract must refuse it, and then changes nothing.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Model, require};

#[derive(Default)]
pub struct Wages {
    pub wage: u128,
    pub start: u64,
    pub epoch_blocks: u64,
    pub balance: u128,
    pub earned: BTreeMap<usize, u128>,
    pub owed: BTreeMap<usize, u128>,
    /// What each node that checked in during the last epoch can still earn in this one.
    pub promised: BTreeMap<usize, u128>,
    pub recalled: u128,
    pub withdrawable: u128,
    /// Each node's latest check-in: its height, and the height at which its notice would run out.
    latest: BTreeMap<usize, (u64, Option<u64>)>,
    /// Those that have been off duty in some block since then, and those that ran out of stake.
    away: BTreeSet<usize>,
    ruined: BTreeSet<usize>,
}

impl Wages {
    pub fn new(wage: u128, start: u64, epoch_blocks: u64) -> Self {
        Self {
            wage,
            start,
            epoch_blocks,
            ..Self::default()
        }
    }

    fn epoch_at(&self, height: u64) -> u64 {
        (height - self.start) / self.epoch_blocks
    }

    pub fn available(&self) -> u128 {
        let for_nodes: u128 = self.owed.values().chain(self.promised.values()).sum();
        self.balance - for_nodes - self.withdrawable
    }

    /// Called after every action on the protocol, and in every block.
    pub fn watch(&mut self, protocol: &Model) {
        for &node in self.latest.keys() {
            if !protocol.is_on_duty(node) {
                self.away.insert(node);
            }
            if protocol.is_out_of_stake(node) {
                self.ruined.insert(node);
            }
        }
    }

    pub fn next_block(&mut self, protocol: &Model) {
        self.watch(protocol);
        let epoch = self.epoch_at(protocol.height);
        if epoch == self.epoch_at(protocol.height - 1) {
            return;
        }
        self.promised.clear();
        let mut awake = self.latest.clone();
        awake.retain(|_, (height, _)| self.epoch_at(*height) + 1 == epoch);
        let share = self.available() / awake.len().max(1) as u128;
        (self.promised).extend(awake.keys().map(|&node| (node, share.min(self.wage))));
        self.withdrawable += std::mem::take(&mut self.recalled).min(self.available());
    }

    /// Gives the wage that the check-in earns.
    pub fn check_in(&mut self, protocol: &Model, sender: usize, node: usize) -> Option<u128> {
        let (now, latest) = (protocol.height, self.latest.get(&node).copied());
        require(protocol.acts_for(sender, node) && protocol.is_on_duty(node))?;
        require(latest.is_none_or(|(then, _)| self.epoch_at(then) < self.epoch_at(now)))?;

        let has_left = latest.is_some_and(|(_, end)| end.is_some_and(|end| end <= now));
        let wage = (!has_left).then(|| self.promised.remove(&node)).flatten();
        let (was_away, was_ruined) = (self.away.remove(&node), self.ruined.remove(&node));
        assert!(
            wage.is_none() || !was_away || was_ruined,
            "node {node} chose to be away, and earns a wage at {now}"
        );
        self.latest.insert(node, (now, protocol.leaves_at(node)));
        let wage = wage.unwrap_or(0);
        *self.earned.entry(node).or_default() += wage;
        *self.owed.entry(node).or_default() += wage;
        Some(wage)
    }

    pub fn collect(&mut self, protocol: &mut Model, node: usize) -> Option<()> {
        let amount = self.owed.remove(&node).unwrap_or(0);
        self.pay(protocol, node, amount)
    }

    pub fn fund(&mut self, protocol: &mut Model, account: usize, amount: u128) {
        self.balance += amount;
        protocol.transfer(account, -(amount as i128));
    }

    pub fn withdraw(&mut self, protocol: &mut Model, owner: usize) -> Option<()> {
        let amount = std::mem::take(&mut self.withdrawable);
        self.pay(protocol, owner, amount)
    }

    fn pay(&mut self, protocol: &mut Model, account: usize, amount: u128) -> Option<()> {
        self.balance -= amount;
        protocol.transfer(account, amount as i128);
        require(amount > 0)
    }
}
