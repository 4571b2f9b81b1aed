//! A contract and the model side by side. Every action goes to both, and they must agree.

use std::collections::BTreeSet;

use cosmwasm_std::{Addr, Binary, coins};
use lookout_api::commitment::Action;
use lookout_api::validator::Onset;
use lookout_api::{ExecuteMsg, vrf};
use lookout_game::Round;
use lookout_tests::*;
use lookout_vrf::SecretKey;

use crate::model::{self, Books, Evidence, Model, Rules, Vote};

/// Accounts 1 to 7 may stake, and compete for fewer seats.
pub const NODES: usize = 7;
pub const OWNER: usize = 0;

pub struct World {
    pub suite: Suite,
    pub model: Model,
    /// Subscribed throughout, and never failing.
    pub breaker: MockSubscriber,
    is_attested: bool,
}

#[derive(Debug)]
pub struct Terms {
    pub protocol: Protocol,
    pub is_attested: bool,
    pub bounty: u128,
    pub max_nodes: usize,
    pub is_allowlisted: bool,
}

pub fn address(account: usize) -> Addr {
    if account == OWNER {
        owner()
    } else {
        node(account)
    }
}

impl World {
    pub fn new(terms: &Terms) -> Self {
        let allowlist = terms.is_allowlisted.then(|| BTreeSet::from_iter(1..NODES));
        let mut plan = (terms.protocol.with_nodes(0).bounty(terms.bounty, 0))
            .set("params.max_nodes", terms.max_nodes);
        if let Some(allowed) = &allowlist {
            plan = plan.allowlist(&Vec::from_iter(allowed.iter().copied()));
        }
        let mut suite = if terms.is_attested {
            plan.attested(Root::Test)
        } else {
            plan
        }
        .build();
        // The builder gives the first four their coins.
        (5..=NODES).for_each(|number| suite.mint(&node(number), WALLET, DENOM));
        for number in (1..=NODES).filter(|_| terms.is_attested) {
            let attestation = Impostor::new(number as u8).attest(&suite.binding(number), GENESIS);
            suite
                .send(
                    &node(number),
                    &ExecuteMsg::RegisterEnclave {
                        node: None,
                        attestation,
                    },
                )
                .unwrap();
        }
        suite.go_to_height(START - 8);
        let model = Model {
            rules: rules(terms.protocol),
            order: order(terms.protocol, &suite),
            start: START,
            bounty: terms.bounty,
            max_nodes: terms.max_nodes,
            allowlist,
            height: suite.height(),
            books: Books::default(),
        };
        Self {
            breaker: suite.subscribe(),
            suite,
            model,
            is_attested: terms.is_attested,
        }
    }

    /// Brings the contract's chain up to the model's height.
    pub fn catch_up(&mut self) {
        if self.suite.height() < self.model.height {
            self.suite.go_to_height(self.model.height);
        }
    }

    /// Sends a message that the model has accepted or refused. Returns which.
    #[track_caller]
    pub fn send(
        &mut self,
        sender: usize,
        msg: ExecuteMsg,
        amount: u128,
        expected: Option<()>,
    ) -> bool {
        let funds = if amount > 0 {
            coins(amount, DENOM)
        } else {
            vec![]
        };
        let sent = self.suite.send_with(&address(sender), &msg, &funds);
        assert_eq!(
            sent.is_ok(),
            expected.is_some(),
            "{sender} sent {msg:?} at {}: {sent:?}",
            self.model.height
        );
        self.note(sent)
    }

    /// For a message that moves no money, and so is not the model's to judge.
    pub fn note(&mut self, sent: Sent) -> bool {
        if sent.is_ok() {
            self.model.books.unburned = 0;
        }
        sent.is_ok()
    }

    /// Its bytes, which the validator now knows.
    pub fn bytes(&self, evidence: &Evidence) -> Binary {
        match *evidence {
            Evidence::Garbage => b"garbage".into(),
            Evidence::Incident { id, onset } => (self.suite.validator).accept(
                format!("{id} since {onset}"),
                &id.to_string(),
                Onset::Height(onset),
            ),
        }
    }

    pub fn alert(&mut self, sender: usize, number: usize, evidence: &Evidence) -> bool {
        let (expected, evidence) = (
            self.model.alert(sender, number, evidence),
            self.bytes(evidence),
        );
        if sender == number && !matches!(self.model.rules, Rules::CommitReveal { .. }) {
            let foretold = self.suite.check_alert(number, &evidence, None);
            assert_eq!(
                foretold.is_ok(),
                expected.is_some(),
                "check_alert says {foretold:?}"
            );
        }
        let vrf_proof = self.suite.vrf_proof(self.model.round());
        let msg = ExecuteMsg::Alert {
            node: Some(node(number).into()),
            evidence,
            vrf_proof,
        };
        self.send(sender, msg, 0, expected)
    }

    pub fn commit(&mut self, sender: usize, number: usize, vote: &Vote) -> bool {
        let expected = self.model.commit(sender, number, vote);
        let msg = ExecuteMsg::Commit {
            node: Some(node(number).into()),
            round: self.model.round(),
            commitment: self
                .suite
                .commitment(number, &self.action(vote), |_| {})
                .into(),
        };
        self.send(sender, msg, 0, expected)
    }

    pub fn reveal(&mut self, sender: usize, number: usize, vote: &Vote) -> bool {
        let (expected, action) = (self.model.reveal(sender, number, vote), self.action(vote));
        let sign =
            || Impostor::new(number as u8).sign(self.suite.commitment(number, &action, |_| {}), 3);
        let msg = ExecuteMsg::Reveal {
            node: Some(node(number).into()),
            signature: self.is_attested.then(sign),
            nonce: nonce(number).into(),
            action,
        };
        self.send(sender, msg, 0, expected)
    }

    fn action(&self, vote: &Vote) -> Action {
        vote.as_ref()
            .map_or(NO_ALERT, |evidence| alerting(&self.bytes(evidence)))
    }

    #[track_caller]
    pub fn compare(&self) {
        let (suite, books) = (&self.suite, &self.model.books);
        let nodes = suite.nodes_page(None, None);
        for account in 0..=NODES {
            let found = nodes.iter().find(|each| each.address == address(account));
            let found =
                found.map(|each| (each.stake.u128(), each.rewards.u128(), each.signer.clone()));
            let expected = (books.nodes.get(&account))
                .map(|each| (each.stake, each.rewards, each.signer.map(address)));
            assert_eq!(found, expected, "node {account} at {}", self.model.height);
            let flow = suite.balance(&address(account)) as i128 - WALLET as i128;
            assert_eq!(
                flow,
                books.flows.get(&account).copied().unwrap_or(0),
                "account {account}"
            );
        }
        let owed: u128 = books
            .nodes
            .values()
            .map(|each| each.stake + each.rewards)
            .sum();
        assert_eq!(
            suite.balance(&suite.contract),
            owed + books.pool + books.unburned
        );
        assert_eq!(suite.funds().pool.u128(), books.pool);
    }
}

fn rules(protocol: Protocol) -> Rules {
    match protocol {
        Protocol::Lockstep | Protocol::Burned => Rules::Lockstep {
            burns: protocol == Protocol::Burned,
        },
        Protocol::Sequential | Protocol::Rotating | Protocol::Vrf => Rules::Sequential,
        Protocol::CommitReveal | Protocol::SlashAbsent => Rules::CommitReveal {
            slash_absent: protocol == Protocol::SlashAbsent,
        },
    }
}

/// The private order is taken from `lookout-api`, which has tests of its own against its format.
fn order(protocol: Protocol, suite: &Suite) -> model::Order {
    let (chain_id, contract) = (suite.app.block_info().chain_id, suite.contract.to_string());
    let key = SecretKey::from_bytes(&VRF_SECRET);
    Box::new(move |round, members| match protocol {
        Protocol::Rotating => (0..members)
            .map(|slot| (round as usize + slot) % members)
            .collect(),
        Protocol::Vrf => {
            let input = vrf::input(&chain_id, &contract, Round(round));
            vrf::Draw(
                key.public_key()
                    .verify(&input, &key.prove(&input).unwrap())
                    .unwrap(),
            )
            .order(members)
        }
        _ => {
            let mut left = Vec::from_iter(0..members);
            let factorial = |n| (1..=n).product::<usize>();
            (0..members)
                .rev()
                .map(|after| left.remove(round as usize / factorial(after) % (after + 1)))
                .collect()
        }
    })
}
