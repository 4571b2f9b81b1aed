//! Every message of every protocol, each at its costliest.

use std::time::SystemTime;

use cosmwasm_std::Binary;
use lookout_api::commitment::{Action, Opening};
use lookout_api::enclave::{Binding, dated_nonce};
use lookout_api::response::CheckpointResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_chain_tests::{Account, PENALTY, POOL, chain};
use lookout_node::chain::Sender;
use lookout_probe::msg as probe;
use lookout_tests::Impostor;
use serde_json::{Value, json};

use crate::figures::{BASELINE, Figure};
use crate::protocols::{PROTOCOLS, TRUSTING_SECONDS, WIDE, prove, rules};
use crate::rig::{Rig, gas_of};
use crate::roster::{Roster, params};

/// A chain's first burn also creates an account, which no later one pays for.
pub fn warm_up() {
    let [operator] = chain().accounts();
    let probe = operator.instantiate("probe", &json!({}));
    let mut run = Run::new("burned", &operator, &probe, &Roster::new(2));
    run.administer();
    run.alert(0, 0);
    run.rig.go_to(1, 0);
    run.send(Who::Owner, ExecuteMsg::Settle {}, 0);
}

/// The baselines and every protocol, with `nodes` nodes.
pub fn measure(nodes: u32, with_queries: bool) -> Vec<Figure> {
    let ([operator], roster) = (chain().accounts(), Roster::new(nodes));
    let probe = operator.instantiate("probe", &json!({}));
    let mut figures = baselines(&mut operator.sender(), &probe, nodes);
    for protocol in PROTOCOLS {
        let mut run = Run::new(protocol, &operator, &probe, &roster);
        run.administer();
        if with_queries {
            run.ask_in_the_window();
        }
        run.alert(0, run.last_turn());
        if with_queries {
            run.ask_when_due();
        }
        run.settle_and_leave();
        run.retry_a_notice();
        figures.extend(run.figures);
    }
    figures
}

fn baselines(sender: &mut Sender, probe: &str, nodes: u32) -> Vec<Figure> {
    let figure = |message, gas| Figure::new(BASELINE, message, nodes, gas);
    let mut figures = vec![figure(
        "empty",
        gas_of(sender, probe, &probe::ExecuteMsg::Nothing {}, 0),
    )];
    // Beyond this it does not fit in a block. The first call only makes the entries.
    if nodes <= 1000 {
        let [_, gas] =
            [(); 2].map(|()| gas_of(sender, probe, &probe::ExecuteMsg::Slash { nodes }, 0));
        figures.push(figure("naive", gas));
    }
    figures
}

#[derive(Clone, Copy)]
enum Who {
    Owner,
    /// The one node that alerts. In sequential it has the last slot.
    Alerter,
    /// A node that is slashed. Its key is also the alerter's hot key.
    Loser,
    Newcomer,
}

struct Run<'a> {
    protocol: &'static str,
    rig: Rig,
    probe: &'a str,
    nodes: u32,
    alerter: Sender,
    loser: Sender,
    newcomer: Sender,
    figures: Vec<Figure>,
}

impl<'a> Run<'a> {
    fn new(protocol: &'static str, operator: &Account, probe: &'a str, roster: &Roster) -> Self {
        let nodes = roster.nodes;
        let newcomer = chain().funded(roster.key(0));
        let (code, rules) = rules(protocol, operator);
        let msg = json!({
            "params": params(nodes, probe),
            "rules": rules,
            "allowlist": [newcomer.address()],
            "start_height": chain().height() + 1_000_000,
        });
        let rig = Rig::new(operator.sender(), code, &msg, roster);
        let last = match prove(protocol, &rig.contract, 0) {
            Some((_, draw)) => draw.order(nodes as usize)[nodes as usize - 1] as u32 + 1,
            None => nodes,
        };
        // Not the lowest free seat: the newcomer pays most if that one's holder has not withdrawn.
        let highest_other = if last == nodes { nodes - 1 } else { nodes };
        let [alerter, loser] = [last, highest_other].map(|seat| chain().funded(roster.key(seat)));
        Self {
            protocol,
            rig,
            probe,
            nodes,
            alerter,
            loser,
            newcomer,
            figures: Vec::new(),
        }
    }

    fn sender(&mut self, who: Who) -> &mut Sender {
        match who {
            Who::Owner => &mut self.rig.owner,
            Who::Alerter => &mut self.alerter,
            Who::Loser => &mut self.loser,
            Who::Newcomer => &mut self.newcomer,
        }
    }

    fn send(&mut self, who: Who, msg: ExecuteMsg, amount: u128) {
        let contract = self.rig.contract.clone();
        let gas = gas_of(self.sender(who), &contract, &msg, amount);
        self.note(name_of(&json!(msg)), gas);
    }

    /// Of several figures for one message, the highest stands.
    fn note(&mut self, message: String, gas: u64) {
        match self
            .figures
            .iter_mut()
            .find(|figure| figure.message == message)
        {
            Some(figure) => figure.gas = figure.gas.max(gas),
            None => (self.figures).push(Figure::new(self.protocol, &message, self.nodes, gas)),
        }
    }

    fn administer(&mut self) {
        self.rig.go_to(0, 0);
        let (owner, other) = (
            self.rig.owner.address().to_owned(),
            self.loser.address().to_owned(),
        );
        if self.protocol == "tee" {
            let checkpoint = chain().rpc.checkpoint(chain().height()).unwrap();
            self.send(Who::Owner, ExecuteMsg::MoveCheckpoint { checkpoint }, 0);
            self.register(Who::Alerter);
            self.register(Who::Newcomer);
        }
        self.send(Who::Alerter, ExecuteMsg::Stake {}, 9 * PENALTY);
        self.send(
            Who::Alerter,
            ExecuteMsg::SetSigner {
                signer: Some(other.clone()),
            },
            0,
        );
        self.send(Who::Owner, ExecuteMsg::Fund {}, POOL);
        self.send(
            Who::Owner,
            ExecuteMsg::WithdrawPool {
                amount: PENALTY.into(),
                recipient: None,
            },
            0,
        );
        self.send(
            Who::Owner,
            ExecuteMsg::UpdateAllowlist {
                add: vec![other],
                remove: vec![],
            },
            0,
        );
        self.send(
            Who::Owner,
            ExecuteMsg::ProposeOwner { owner: Some(owner) },
            0,
        );
        self.send(Who::Owner, ExecuteMsg::AcceptOwner {}, 0);
    }

    fn register(&mut self, who: Who) {
        let contract = self.rig.contract.clone();
        let CheckpointResponse { checkpoint } = chain().query(&contract, &QueryMsg::Checkpoint {});
        let binding = Binding {
            chain_id: chain().id().into(),
            node: self.sender(who).address().into(),
            contract,
            checkpoint,
            trusting_period_seconds: TRUSTING_SECONDS,
        };
        let attestation = Impostor::new(1).attest(
            &binding,
            SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs(),
        );
        self.send(
            who,
            ExecuteMsg::RegisterEnclave {
                node: None,
                attestation,
            },
            0,
        );
    }

    /// How far into round 0 the alerter may act.
    fn last_turn(&self) -> u64 {
        let earlier = if self.protocol.starts_with("sequential") {
            self.nodes - 1
        } else {
            0
        };
        u64::from(earlier) * u64::from(WIDE)
    }

    /// The evidence and the incident's id are as long as stale-feed's id. The hot key sends it, which
    /// costs more than the node's own.
    fn alert(&mut self, round: u64, offset: u64) {
        let node = Some(self.alerter.address().to_owned());
        let evidence = Binary::from(format!("stale:180000000{round}").as_bytes());
        self.rig.go_to(round, offset);
        if !matches!(self.protocol, "commit-reveal" | "tee") {
            let vrf_proof = prove(self.protocol, &self.rig.contract, round).map(|(proof, _)| proof);
            return self.send(
                Who::Loser,
                ExecuteMsg::Alert {
                    node,
                    evidence,
                    vrf_proof,
                },
                0,
            );
        }
        let action = Action::Alert { evidence };
        let opening = Opening {
            chain_id: chain().id(),
            contract: &self.rig.contract,
            round,
            node: self.alerter.address(),
            evidence_hash: action.evidence_hash(),
            nonce: dated_nonce(chain().height(), [7; 32]),
            commit_blocks: WIDE,
        };
        let (commitment, nonce) = (opening.commitment().0, opening.nonce.into());
        self.send(
            Who::Loser,
            ExecuteMsg::Commit {
                node: node.clone(),
                round,
                commitment: commitment.into(),
            },
            0,
        );
        self.rig.go_to(round, WIDE.into());
        let signature = (self.protocol == "tee").then(|| Impostor::new(1).sign(commitment, WIDE));
        self.send(
            Who::Loser,
            ExecuteMsg::Reveal {
                node,
                action,
                nonce,
                signature,
            },
            0,
        );
    }

    /// Each query is made from a transaction, and so counts the empty call too. The round is due, so
    /// each first works out its settlement.
    fn ask_when_due(&mut self) {
        self.rig.go_to(1, 0);
        let (node, limit) = (self.alerter.address().to_owned(), Some(100));
        let queries = [
            QueryMsg::Round {},
            QueryMsg::Resistance {},
            QueryMsg::Funds {},
            QueryMsg::Alerts {
                start_before: None,
                limit,
            },
            QueryMsg::Payoffs {
                round: 0,
                start_after: Some(self.nodes - 100),
                limit,
            },
            QueryMsg::Node { address: node },
            QueryMsg::Nodes {
                start_after: None,
                limit,
            },
        ];
        queries.iter().for_each(|query| self.ask(query));
    }

    /// The queries that cost the most while the whole roster is on duty.
    fn ask_in_the_window(&mut self) {
        self.rig.go_to(0, self.last_turn());
        let vrf_proof = prove(self.protocol, &self.rig.contract, 0).map(|(proof, _)| proof);
        let (node, evidence) = (self.alerter.address().into(), b"outage".into());
        self.ask(&QueryMsg::CheckAlert {
            node,
            evidence,
            at_height: None,
            vrf_proof: vrf_proof.clone(),
        });
        if self.last_turn() > 0 {
            let (start_after, limit) = (Some(self.nodes - 100), Some(100));
            self.ask(&QueryMsg::Slots {
                round: None,
                vrf_proof,
                node: None,
                start_after,
                limit,
            });
        }
    }

    fn ask(&mut self, query: &QueryMsg) {
        let (contract, msg) = (
            self.rig.contract.clone(),
            serde_json::to_vec(query).unwrap().into(),
        );
        let gas = gas_of(
            &mut self.rig.owner,
            self.probe,
            &probe::ExecuteMsg::Ask { contract, msg },
            0,
        );
        self.note(format!("query {}", name_of(&json!(query))), gas);
    }

    fn settle_and_leave(&mut self) {
        self.rig.go_to(1, 0);
        self.send(Who::Owner, ExecuteMsg::Settle {}, 0);
        self.send(Who::Alerter, ExecuteMsg::Claim {}, 0);
        self.send(Who::Loser, ExecuteMsg::Withdraw {}, 0);
        self.send(Who::Newcomer, ExecuteMsg::Stake {}, 10 * PENALTY);
        self.send(Who::Alerter, ExecuteMsg::Unstake {}, 0);
    }

    /// A subscriber that is added in mid-round has that round's notice held for a retry.
    fn retry_a_notice(&mut self) {
        let address = self.probe.to_owned();
        self.send(
            Who::Owner,
            ExecuteMsg::AddSubscriber {
                address: address.clone(),
                gas_limit: 200_000,
            },
            0,
        );
        let without_subscriber = self.figures.clone();
        self.alert(1, 0);
        self.figures = without_subscriber;
        self.send(
            Who::Owner,
            ExecuteMsg::RetryNotice {
                round: 1,
                subscriber: address.clone(),
            },
            0,
        );
        self.send(Who::Owner, ExecuteMsg::RemoveSubscriber { address }, 0);
    }
}

fn name_of(message: &Value) -> String {
    message.as_object().unwrap().keys().next().unwrap().clone()
}
