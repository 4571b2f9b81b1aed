//! The state validator, alone and behind each protocol, with 31 nodes.
//!
//! Sequential's alert is from the first slot. The skewed and RedStone rows are lockstep's. A `query` row
//! carries its evidence in base64 twice, so compare those rows only with each other.
//!
//! # Where a proof's gas goes
//!
//! Bytes cost more than verifying does. Of 11,700 bytes, 7,200 are votes, 1,000 validators, 400 the header
//! and 3,100 the proofs. Differences between the rows split a first alert in lockstep so:
//!
//! - 226,000 for any alert, of which 129,000 is the empty call and 60,000 is starting the validator;
//! - 156,000 for carrying the evidence, at 13.3 a byte, and 13,000 for parsing, hashing and passing it on;
//! - 43,000 for 101 signatures, and 35,000 for reading and hashing 150 validators;
//! - 13,000 for the header, two proofs and the condition.
//!
//! A later alert with the same bytes skips the validator, and so the last two items.
//! Without its transaction, `validate_alert` on one header and two readings costs about this, and each
//! further header adds its own validators and signatures:
//!
//! ```text
//! 82,000 + 0.6 × bytes + 230 × validators + 430 × signatures + 2,900 × RedStone packages
//! ```

use cosmwasm_std::{Binary, to_json_binary};
use lookout_api::ExecuteMsg;
use lookout_api::commitment::{Action, Opening};
use lookout_api::limits::MAX_EVIDENCE_BYTES;
use lookout_chain_tests::{Account, PENALTY, action, chain};
use lookout_node::chain::{Msg, Sender};
use lookout_probe::msg as probe;
use lookout_state_validator::msg as validator;
use serde_json::json;

use crate::busy::{Busy, EQUAL, SKEWED};
use crate::figures::{Figure, STATE};
use crate::protocols::{WIDE, rules};
use crate::rig::{Rig, gas_of};
use crate::roster::{Roster, params};

const NODES: u32 = 31;
const NONCE: [u8; 32] = [7; 32];

pub fn measure() -> Vec<Figure> {
    let [operator] = chain().accounts();
    let mut run = Run {
        probe: operator.instantiate("probe", &json!({})),
        roster: Roster::new(NODES),
        operator,
        figures: Vec::new(),
    };
    let (equal, skewed) = (Busy::new(150, EQUAL), Busy::new(150, SKEWED));
    let (validator, gas) = run.instantiate(&equal);
    let (unbacked, undervalued) = (equal.unbacked(), equal.undervalued());
    let lockstep = run.alert("lockstep", "lockstep", &validator, &unbacked);
    run.alert("sequential", "sequential", &validator, &unbacked);
    run.alert("commit-reveal", "commit-reveal", &validator, &unbacked);
    let (of_skewed, _) = run.instantiate(&skewed);
    run.alert("lockstep", "skewed set", &of_skewed, &skewed.unbacked());
    run.alert("lockstep", "with RedStone", &validator, &undervalued);
    run.report(&lockstep, &unbacked);

    let route = equal.route().encode();
    let (size, advance) = (route.len(), validator::ExecuteMsg::Advance { route });
    let advanced = run.operator.execute(&validator, &advance).gas_used;
    run.note("advance".into(), advanced, Some(size));
    run.note("instantiate".into(), gas, None);

    run.ask("", &validator, &unbacked);
    run.ask(", with RedStone", &validator, &undervalued);
    run.ask(", skewed set", &of_skewed, &skewed.unbacked());
    let small = Busy::new(4, EQUAL);
    let (of_small, _) = run.instantiate(&small);
    run.ask(", 4 validators", &of_small, &small.unbacked());
    run.ask(", the header alone", &validator, &equal.header_alone());
    let noise = vec![0xff; unbacked.len()].into();
    run.ask(", bytes that are no evidence", &validator, &noise);
    run.ask(", no bytes", &validator, &Binary::default());
    run.figures
}

struct Run {
    operator: Account,
    probe: String,
    roster: Roster,
    figures: Vec<Figure>,
}

impl Run {
    fn instantiate(&self, busy: &Busy) -> (String, u64) {
        let instantiate = Msg::Instantiate {
            code_id: chain().code_id("state-validator"),
            label: "state-validator".into(),
            admin: None,
            msg: serde_json::to_vec(&busy.0.instantiate_msg()).unwrap(),
            funds: vec![],
        };
        let receipt = self.operator.sender().send(&[instantiate]).unwrap();
        (receipt.contract_address().unwrap(), receipt.gas_used)
    }

    /// Two nodes send the same evidence, each by its hot key. Gives the protocol's address.
    fn alert(&mut self, protocol: &str, case: &str, validator: &str, evidence: &Binary) -> String {
        let (code, rules) = rules(protocol, &self.operator);
        let mut params = params(NODES, validator);
        params["max_evidence_bytes"] = MAX_EVIDENCE_BYTES.into();
        let start_height = chain().height() + 1_000_000;
        let msg = json!({ "params": params, "rules": rules, "start_height": start_height });
        let mut rig = Rig::new(self.operator.sender(), code, &msg, &self.roster);
        rig.go_to(0, 0);
        let seats = if code == "sequential" { 1 } else { 2 };
        let mut nodes = Vec::from_iter((1..=seats).map(|seat| self.seat(&rig, seat)));
        let alerts = (nodes.iter_mut()).map(|(node, key)| prepare(&rig, code, node, key, evidence));
        let alerts = Vec::from_iter(alerts);
        if code == "commit-reveal" {
            rig.go_to(0, WIDE.into());
        }
        for (((_, key), (name, msg)), turn) in nodes.iter_mut().zip(alerts).zip(["first", "later"])
        {
            let gas = gas_of(key, &rig.contract, &msg, 0);
            self.note(format!("{name}, {turn}, {case}"), gas, Some(evidence.len()));
        }
        rig.contract
    }

    /// A seat's node, and a hot key for it that has sent a transaction before.
    fn seat(&self, rig: &Rig, seat: u32) -> (String, Sender) {
        let (mut node, [mut key]) = (chain().funded(self.roster.key(seat)), chain().senders());
        let signer = Some(key.address().into());
        gas_of(&mut node, &rig.contract, &ExecuteMsg::Stake {}, PENALTY);
        gas_of(
            &mut node,
            &rig.contract,
            &ExecuteMsg::SetSigner { signer },
            0,
        );
        gas_of(&mut key, &self.probe, &probe::ExecuteMsg::Nothing {}, 0);
        (node.address().into(), key)
    }

    fn report(&mut self, protocol: &str, evidence: &Binary) {
        let actions = [action("pause", &self.probe, &probe::ExecuteMsg::Nothing {})];
        let terms = json!({ "protocol": protocol, "actions": actions });
        let guardian = self.operator.instantiate("guardian", &terms);
        let report = json!({ "report": { "evidence": evidence } });
        let gas = self.operator.execute(&guardian, &report).gas_used;
        self.note("report, to a guardian".into(), gas, Some(evidence.len()));
    }

    /// The query is made from a transaction, so the figure includes carrying it there.
    fn ask(&mut self, case: &str, validator: &str, evidence: &Binary) {
        let (size, evidence, proven) = (evidence.len(), evidence.clone(), None);
        let msg = to_json_binary(&validator::QueryMsg::ValidateAlert { evidence, proven }).unwrap();
        let contract = validator.into();
        let ask = probe::ExecuteMsg::Ask { contract, msg };
        let gas = self.operator.execute(&self.probe, &ask).gas_used;
        self.note(format!("query validate_alert{case}"), gas, Some(size));
    }

    fn note(&mut self, message: String, gas: u64, bytes: Option<usize>) {
        self.figures.push(Figure {
            protocol: STATE.into(),
            message,
            nodes: 0,
            gas,
            bytes,
        });
    }
}

/// The message that alerts, and its name. In commit-reveal this commits to it.
fn prepare(
    rig: &Rig,
    code: &str,
    address: &str,
    key: &mut Sender,
    evidence: &Binary,
) -> (&'static str, ExecuteMsg) {
    let (node, evidence) = (Some(address.to_owned()), evidence.clone());
    if code != "commit-reveal" {
        let vrf_proof = None;
        return (
            "alert",
            ExecuteMsg::Alert {
                node,
                evidence,
                vrf_proof,
            },
        );
    }
    let action = Action::Alert { evidence };
    let opening = Opening {
        chain_id: chain().id(),
        contract: &rig.contract,
        round: 0,
        node: address,
        evidence_hash: action.evidence_hash(),
        nonce: NONCE,
        commit_blocks: WIDE,
    };
    let commit = ExecuteMsg::Commit {
        node: node.clone(),
        round: 0,
        commitment: opening.commitment().0.into(),
    };
    gas_of(key, &rig.contract, &commit, 0);
    let (nonce, signature) = (NONCE.into(), None);
    (
        "reveal",
        ExecuteMsg::Reveal {
            node,
            action,
            nonce,
            signature,
        },
    )
}
