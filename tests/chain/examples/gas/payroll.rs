//! The payroll's messages, beside a protocol with 31 nodes. The hot key sends a node's, which costs more
//! than the node's own.

use cosmwasm_std::Uint128;
use lookout_api::ExecuteMsg as ProtocolMsg;
use lookout_chain_tests::{PENALTY, POOL, chain};
use lookout_node::chain::Sender;
use lookout_payroll::msg::{ExecuteMsg, InstantiateMsg, QueryMsg};
use lookout_payroll::response::StatusResponse;
use serde_json::json;

use crate::figures::{Figure, PAYROLL};
use crate::protocols::rules;
use crate::rig::{Rig, gas_of};
use crate::roster::{Roster, params};

const NODES: u32 = 31;
/// Room for two transactions in a row.
const EPOCH_BLOCKS: u32 = 30;

pub fn measure() -> Vec<Figure> {
    let mut run = Run::new();
    let node = Some(run.node.address().to_owned());
    let check_in = ExecuteMsg::CheckIn { node: node.clone() };
    run.by_owner("fund", &ExecuteMsg::Fund {}, POOL);
    run.next_epoch();
    run.by_signer("check_in, a node's first", &check_in);
    run.next_epoch();
    run.by_signer(
        "check_in, which opens the epoch and earns a wage",
        &check_in,
    );
    run.by_signer("collect", &ExecuteMsg::Collect { node });
    let amount = Uint128::new(PENALTY);
    run.by_owner("recall", &ExecuteMsg::Recall { amount }, 0);
    run.leave_an_alert_unsettled();
    run.next_epoch();
    run.by_signer("check_in, the same with a round to settle", &check_in);
    run.give_notice();
    run.next_epoch();
    run.by_signer("check_in, the same in the round of its notice", &check_in);
    run.by_owner(
        "withdraw_funds",
        &ExecuteMsg::WithdrawFunds { recipient: None },
        0,
    );
    let owner = Some(run.rig.owner.address().into());
    run.by_owner("propose_owner", &ExecuteMsg::ProposeOwner { owner }, 0);
    run.by_owner("accept_owner", &ExecuteMsg::AcceptOwner {}, 0);
    run.figures
}

struct Run {
    rig: Rig,
    payroll: String,
    node: Sender,
    signer: Sender,
    figures: Vec<Figure>,
}

impl Run {
    fn new() -> Self {
        let ([operator, founder], roster) = (chain().accounts(), Roster::new(NODES));
        let probe = operator.instantiate("probe", &json!({}));
        let (code, rules) = rules("lockstep", &operator);
        let msg = json!({
            "params": params(NODES, &probe),
            "rules": rules,
            "start_height": chain().height() + 1_000_000,
        });
        let mut rig = Rig::new(operator.sender(), code, &msg, &roster);
        rig.go_to(0, 0);
        let mut terms = InstantiateMsg::new(&rig.contract, 7u128, EPOCH_BLOCKS);
        terms.owner = Some(operator.address.clone());
        let payroll = founder.instantiate("payroll", &terms);
        let [mut node, signer] = [1, 2].map(|seat| chain().funded(roster.key(seat)));
        let name_signer = ProtocolMsg::SetSigner {
            signer: Some(signer.address().into()),
        };
        gas_of(&mut node, &rig.contract, &name_signer, 0);
        Self {
            figures: Vec::new(),
            rig,
            payroll,
            node,
            signer,
        }
    }

    fn next_epoch(&self) {
        let status: StatusResponse = chain().query(&self.payroll, &QueryMsg::Status {});
        chain().wait_for_height(status.span.end);
    }

    /// The protocol then works out the settlement before it says who is on duty.
    fn leave_an_alert_unsettled(&mut self) {
        let alert = json!({ "alert": { "node": self.node.address(), "evidence": "b3V0YWdl" } });
        gas_of(&mut self.signer, &self.rig.contract, &alert, 0);
        self.rig.go_to(1, 0);
    }

    /// Until that round ends, the protocol is asked a second question.
    fn give_notice(&mut self) {
        gas_of(
            &mut self.node,
            &self.rig.contract,
            &ProtocolMsg::Unstake {},
            0,
        );
    }

    fn by_signer(&mut self, label: &str, msg: &ExecuteMsg) {
        let gas = gas_of(&mut self.signer, &self.payroll, msg, 0);
        self.figures.push(Figure::new(PAYROLL, label, NODES, gas));
    }

    fn by_owner(&mut self, label: &str, msg: &ExecuteMsg, amount: u128) {
        let gas = gas_of(&mut self.rig.owner, &self.payroll, msg, amount);
        self.figures.push(Figure::new(PAYROLL, label, NODES, gas));
    }
}
