//! The payroll's part of a history. Every action goes to the contract and to its model.

use fastrand::Rng;
use lookout_tests::{Payroll, node};
use serde_json::{Value, json};

use crate::wages::Wages;
use crate::world::{NODES, OWNER, World, address};

const WAGE: u128 = 7;

pub struct Payday {
    payroll: Payroll,
    pub wages: Wages,
    random: Rng,
}

impl Payday {
    /// Its epochs are out of step with the rounds, and often as long as the notice allows.
    pub fn new(world: &mut World, mut random: Rng) -> Self {
        let longest = world.model.period();
        let epoch_blocks = random.u64(2..2 * longest).min(longest);
        let mut payday = Self {
            payroll: world.suite.new_payroll(WAGE, epoch_blocks, 0),
            wages: Wages::new(WAGE, world.model.height, epoch_blocks),
            random,
        };
        payday.fund(world);
        payday
    }

    /// The kind of step, and whether it was accepted.
    pub fn step(&mut self, world: &mut World) -> (&'static str, bool) {
        self.wages.watch(&world.model);
        let step = match self.random.u32(..100) {
            0..84 => self.check_in(world),
            84..92 => {
                let (sender, number) = self.anyone(world);
                ("collect", self.collect(world, sender, number))
            }
            92..95 => ("fund payroll", self.fund(world)),
            95..97 => {
                let amount = [0, 20, u128::MAX][self.random.usize(..3)];
                ("recall", self.recall(world, amount))
            }
            _ => ("withdraw recalled", self.withdraw(world)),
        };
        self.compare(world);
        step
    }

    /// Every node collects, and the owner asks for the rest. It can withdraw in the next epoch.
    pub fn close(&mut self, world: &mut World) {
        for number in 1..=NODES {
            self.collect(world, number, number);
        }
        self.recall(world, u128::MAX);
    }

    pub fn finish(&mut self, world: &mut World) {
        self.withdraw(world);
        self.compare(world);
        assert_eq!(world.suite.balance(&self.payroll.0), 0);
    }

    /// A sender and the node that it names: mostly one that has staked, and that it may act for.
    fn anyone(&mut self, world: &World) -> (usize, usize) {
        let (nodes, other) = (&world.model.books.nodes, self.random.usize(1..=NODES));
        let staked = self.random.choice(nodes.keys().copied());
        let number = staked.filter(|_| self.random.u32(..8) > 0).unwrap_or(other);
        let signer = nodes.get(&number).and_then(|held| held.signer);
        match self.random.u32(..10) {
            0 => (other, number),
            1..4 => (signer.unwrap_or(number), number),
            _ => (number, number),
        }
    }

    fn check_in(&mut self, world: &mut World) -> (&'static str, bool) {
        let (sender, number) = self.anyone(world);
        let wage = self.wages.check_in(&world.model, sender, number);
        let msg = json!({"check_in": {"node": node(number)}});
        let kind = match wage {
            None | Some(0) => "check-in",
            Some(WAGE) => "whole wage",
            Some(_) => "shared wage",
        };
        (kind, self.send(world, sender, msg, wage.map(drop)))
    }

    fn collect(&mut self, world: &mut World, sender: usize, number: usize) -> bool {
        let expected = self.wages.collect(&mut world.model, number);
        let msg = json!({"collect": {"node": node(number)}});
        self.send(world, sender, msg, expected)
    }

    fn fund(&mut self, world: &mut World) -> bool {
        let (funder, amount) = (self.random.usize(..=NODES), self.random.u128(1..60));
        self.wages.fund(&mut world.model, funder, amount);
        let funded = (self.payroll).fund(&mut world.suite, &address(funder), amount);
        funded.map(|_| true).unwrap()
    }

    fn recall(&mut self, world: &mut World, amount: u128) -> bool {
        self.wages.recalled = amount;
        let msg = json!({"recall": {"amount": amount.to_string()}});
        self.send(world, OWNER, msg, Some(()))
    }

    fn withdraw(&mut self, world: &mut World) -> bool {
        let expected = self.wages.withdraw(&mut world.model, OWNER);
        self.send(world, OWNER, json!({"withdraw_funds": {}}), expected)
    }

    #[track_caller]
    fn send(&self, world: &mut World, sender: usize, msg: Value, expected: Option<()>) -> bool {
        let sent = (self.payroll).send(&mut world.suite, &address(sender), msg.clone());
        let height = world.model.height;
        assert_eq!(
            sent.is_ok(),
            expected.is_some(),
            "{sender} sent {msg} at {height}: {sent:?}"
        );
        sent.is_ok()
    }

    /// The model's `available` is the balance less every claim on it, and panics below zero.
    #[track_caller]
    fn compare(&self, World { suite, .. }: &World) {
        let (wages, status) = (&self.wages, self.payroll.status(suite));
        assert_eq!(suite.balance(&self.payroll.0), wages.balance);
        assert_eq!(status.available.u128(), wages.available());
        assert_eq!(status.withdrawable.u128(), wages.withdrawable);
        for number in 1..=NODES {
            let expected = [&wages.earned, &wages.owed].map(|of| *of.get(&number).unwrap_or(&0));
            assert_eq!(
                self.payroll.wages(suite, number),
                expected.into(),
                "node {number}"
            );
        }
    }
}
