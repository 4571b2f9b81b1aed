//! What nodes and the owner do: single messages, then whole rounds.

use cosmwasm_std::{Addr, Binary, coins};
use lookout_api::ExecuteMsg;
use lookout_api::commitment::{Action, Opening};
use lookout_api::config::Rules;
use lookout_api::response::NodeStatus;

use crate::{DENOM, MockSubscriber, Sent, Suite, WALLET, node, owner, stranger};

pub const NO_ALERT: Action = Action::NoAlert {};

pub fn alerting(evidence: &Binary) -> Action {
    Action::Alert {
        evidence: evidence.clone(),
    }
}

/// The nonce that a node uses in every round.
pub fn nonce(number: usize) -> [u8; 32] {
    [number as u8; 32]
}

impl Suite {
    pub fn stake(&mut self, number: usize, amount: u128) -> Sent {
        self.nodes = self.nodes.max(number);
        self.send_with(&node(number), &ExecuteMsg::Stake {}, &coins(amount, DENOM))
    }

    pub fn unstake(&mut self, number: usize) -> Sent {
        self.send(&node(number), &ExecuteMsg::Unstake {})
    }

    pub fn withdraw(&mut self, number: usize) -> Sent {
        self.send(&node(number), &ExecuteMsg::Withdraw {})
    }

    pub fn claim(&mut self, number: usize) -> Sent {
        self.send(&node(number), &ExecuteMsg::Claim {})
    }

    pub fn set_signer(&mut self, number: usize, signer: Option<&Addr>) -> Sent {
        let signer = signer.map(Addr::to_string);
        self.send(&node(number), &ExecuteMsg::SetSigner { signer })
    }

    pub fn alert(&mut self, number: usize, evidence: &Binary) -> Sent {
        let evidence = evidence.clone();
        self.send(
            &node(number),
            &ExecuteMsg::Alert {
                node: None,
                evidence,
                vrf_proof: self.vrf_proof(self.round().round),
            },
        )
    }

    /// A node's commitment to `action` in the current round, after `alter` has changed what it binds.
    pub fn commitment(
        &self,
        number: usize,
        action: &Action,
        alter: impl FnOnce(&mut Opening),
    ) -> [u8; 32] {
        let Rules::CommitReveal(rules) = self.config().rules else {
            panic!("only commit-reveal has commitments");
        };
        let (block, address) = (self.app.block_info(), node(number));
        let mut opening = Opening {
            chain_id: &block.chain_id,
            contract: self.contract.as_str(),
            round: self.round().round,
            node: address.as_str(),
            evidence_hash: action.evidence_hash(),
            nonce: nonce(number),
            commit_blocks: rules.commit_blocks,
        };
        alter(&mut opening);
        opening.commitment().0
    }

    pub fn commit(&mut self, number: usize, action: &Action) -> Sent {
        self.commit_bytes(number, &self.commitment(number, action, |_| {}))
    }

    pub fn commit_bytes(&mut self, number: usize, commitment: &[u8]) -> Sent {
        let msg = ExecuteMsg::Commit {
            node: None,
            round: self.round().round,
            commitment: commitment.into(),
        };
        self.send(&node(number), &msg)
    }

    pub fn reveal(&mut self, number: usize, action: &Action) -> Sent {
        self.reveal_with(number, action, &nonce(number))
    }

    pub fn reveal_with(&mut self, number: usize, action: &Action, nonce: &[u8]) -> Sent {
        let msg = ExecuteMsg::Reveal {
            node: None,
            action: action.clone(),
            nonce: nonce.into(),
            signature: None,
        };
        self.send(&node(number), &msg)
    }

    pub fn settle(&mut self) -> Sent {
        self.send(&stranger(), &ExecuteMsg::Settle {})
    }

    pub fn fund(&mut self, amount: u128) -> Sent {
        self.send_with(&owner(), &ExecuteMsg::Fund {}, &coins(amount, DENOM))
    }

    pub fn withdraw_pool(&mut self, amount: u128) -> Sent {
        let msg = ExecuteMsg::WithdrawPool {
            amount: amount.into(),
            recipient: None,
        };
        self.send(&owner(), &msg)
    }

    /// Deploys a subscriber without subscribing it.
    pub fn new_subscriber(&mut self) -> MockSubscriber {
        MockSubscriber::deploy(&mut self.app)
    }

    pub fn add_subscriber(&mut self, subscriber: &MockSubscriber, gas_limit: u64) -> Sent {
        let address = subscriber.address.to_string();
        self.send(&owner(), &ExecuteMsg::AddSubscriber { address, gas_limit })
    }

    /// Deploys a subscriber and subscribes it with 200,000 gas.
    pub fn subscribe(&mut self) -> MockSubscriber {
        let subscriber = self.new_subscriber();
        self.add_subscriber(&subscriber, 200_000).unwrap();
        subscriber
    }

    pub fn retry_notice(&mut self, round: u64, subscriber: &MockSubscriber) -> Sent {
        let subscriber = subscriber.address.to_string();
        self.send(&stranger(), &ExecuteMsg::RetryNotice { round, subscriber })
    }

    /// Plays `round` with a new incident, in whichever protocol this is. The `willing` nodes alert
    /// as early as they can, and the rest keep quiet. Stops at the height of the last message.
    #[track_caller]
    pub fn play(&mut self, round: u64, willing: &[usize]) -> Vec<lookout_api::event::Event> {
        let evidence = self.validator.incident(&format!("incident-{round}"));
        self.go_to_height(self.start_of(round).max(self.height()));
        let sent: Vec<Sent> = match self.config().rules {
            Rules::Lockstep(_) => willing
                .iter()
                .map(|&number| self.alert(number, &evidence))
                .collect(),
            Rules::Sequential(_) => self.alert_in_turn(willing, &evidence).into_iter().collect(),
            Rules::CommitReveal(_) => {
                let choice = |number| match willing.contains(&number) {
                    true => (number, alerting(&evidence)),
                    false => (number, NO_ALERT),
                };
                let choices: Vec<_> = self.on_duty().into_iter().map(choice).collect();
                self.commit_all(round, &choices);
                choices
                    .iter()
                    .map(|(number, action)| self.reveal(*number, action))
                    .collect()
            }
        };
        sent.into_iter()
            .collect::<Result<Vec<_>, _>>()
            .unwrap()
            .concat()
    }

    /// As [`Self::play`], then moves to the next round's first block.
    #[track_caller]
    pub fn play_out(&mut self, round: u64, willing: &[usize]) {
        self.play(round, willing);
        self.go_to(round + 1, 0);
    }

    /// Commits each choice in `round`, and moves to the first block of the reveal window.
    #[track_caller]
    pub fn commit_all(&mut self, round: u64, choices: &[(usize, Action)]) {
        self.go_to_height(self.start_of(round).max(self.height()));
        for (number, action) in choices {
            self.commit(*number, action).unwrap();
        }
        self.go_to_height(self.round().windows[0].window.end);
    }

    fn alert_in_turn(&mut self, willing: &[usize], evidence: &Binary) -> Option<Sent> {
        let turns = willing
            .iter()
            .filter_map(|&number| Some((self.slot_of(number)?.window.start, number)));
        let (height, number) = turns.min()?;
        Some(
            self.go_to_height(height.max(self.height()))
                .alert(number, evidence),
        )
    }

    fn on_duty(&self) -> Vec<usize> {
        let serves = |status| matches!(status, NodeStatus::OnDuty | NodeStatus::Leaving);
        (1..=self.nodes)
            .filter(|&number| {
                self.find_node(number)
                    .is_some_and(|node| serves(node.status))
            })
            .collect()
    }

    /// Every node leaves and withdraws. Returns what each one's bank balance has gained.
    pub fn cash_out(&mut self) -> Vec<i128> {
        for number in 1..=self.nodes {
            let status = self.find_node(number).map(|node| node.status);
            if matches!(status, Some(NodeStatus::OnDuty | NodeStatus::Joining)) {
                self.unstake(number).unwrap();
            }
        }
        let notice = u64::from(self.config().params.unbonding_rounds);
        self.go_to(self.round().round + notice + 1, 0);
        let count = self.nodes;
        let gain = |number| {
            if self.find_node(number).is_some() {
                self.withdraw(number).unwrap();
            }
            self.balance(&node(number)) as i128 - WALLET as i128
        };
        (1..=count).map(gain).collect()
    }
}
