//! The guardian's messages. Each action is an empty call, so a target's own work comes on top.
//!
//! It has one action unless the row says otherwise. In `retry` the target also writes one entry. The
//! `alert` rows are lockstep's, with one node, and the guardian as its subscriber.

use cosmwasm_std::to_json_binary;
use lookout_api::validator::{Incident, Onset};
use lookout_chain_tests::{Account, Deployment, Guardian, Plan, action, chain};
use lookout_guardian::limits::MAX_ACTIONS;
use lookout_guardian::msg::{Action, ExecuteMsg, QueryMsg};
use lookout_probe::msg::{self as probe, Reaction};
use serde::Serialize;
use serde_json::json;

use crate::figures::{Figure, GUARDIAN};

pub fn measure() -> Vec<Figure> {
    let [operator, node] = chain().accounts();
    let deployment = Plan::always_open().deploy(operator);
    deployment.stake(&node, 1);
    let target = (deployment.operator).instantiate("probe", &json!({ "reaction": Reaction::Fail }));
    let actions = vec![empty_action("pause", &target)];
    let lasting = Some(1_000_000);
    let guardian = Guardian::new(&deployment, actions, |msg| msg.cooldown_blocks = lasting);
    let mut run = Run {
        guardian: guardian.subscribe(&deployment),
        deployment,
        target,
        figures: Vec::new(),
    };
    run.send("report", &Guardian::report(&id(0)));
    run.take_notices(&node);
    run.report_larger_actions();
    run.fail_and_retry();
    run.administer();
    run.figures
}

/// As long as an id of stale-feed.
fn id(number: u32) -> String {
    format!("stale:180000000{number}")
}

fn empty_action(name: &str, target: &str) -> Action {
    action(name, target, &probe::ExecuteMsg::Nothing {})
}

struct Run {
    deployment: Deployment,
    guardian: Guardian,
    target: String,
    figures: Vec<Figure>,
}

impl Run {
    fn take_notices(&mut self, node: &Account) {
        self.deployment.pass_rounds(1);
        let gas = self.deployment.alert(node, &id(1)).gas_used;
        self.note("alert, whose notice runs the action", gas);
        self.deployment.pass_rounds(1);
        self.execute(&self.deployment.contract, &json!({ "settle": {} }));
        let gas = self.deployment.alert(node, &id(0)).gas_used;
        self.note("alert, after a report", gas);
    }

    fn report_larger_actions(&mut self) {
        let mut double = empty_action("pause", &self.target);
        double.msgs.extend(double.msgs.clone());
        self.set_actions(vec![double]);
        self.send(
            "report, with two messages in the action",
            &Guardian::report(&id(2)),
        );

        let names = (0..MAX_ACTIONS).map(|number| format!("pause-{number}"));
        let gas = self.set_actions(
            names
                .map(|name| empty_action(&name, &self.target))
                .collect(),
        );
        self.send("report, with 16 actions", &Guardian::report(&id(3)));
        self.note("set_actions, with 16 actions", gas);
    }

    fn fail_and_retry(&mut self) {
        let react = action("pause", &self.target, &probe::ExecuteMsg::React {});
        let gas = self.set_actions(vec![react]);
        self.note("set_actions", gas);
        self.send("report, whose action fails", &Guardian::report(&id(4)));
        self.ask_outlook();
        let reaction = Reaction::Accept;
        self.execute(&self.target, &probe::ExecuteMsg::SetReaction { reaction });
        let (id, action) = (id(4), "pause".into());
        self.send("retry", &ExecuteMsg::Retry { id, action });
    }

    fn ask_outlook(&mut self) {
        let (id, onset) = (id(4), Onset::Height(0));
        let incidents = vec![Incident { id, onset }];
        let ask = probe::ExecuteMsg::Ask {
            contract: self.guardian.address.clone(),
            msg: to_json_binary(&QueryMsg::Outlook { incidents }).unwrap(),
        };
        self.note("query outlook", self.execute(&self.target, &ask));
    }

    fn administer(&mut self) {
        let msgs = empty_action("any", &self.target).msgs;
        let owner = Some(self.deployment.operator.address.clone());
        self.send("dismiss", &ExecuteMsg::Dismiss { id: id(4) });
        self.send("send", &ExecuteMsg::Send { msgs });
        self.send("propose_owner", &ExecuteMsg::ProposeOwner { owner });
        self.send("accept_owner", &ExecuteMsg::AcceptOwner {});
    }

    fn set_actions(&self, actions: Vec<Action>) -> u64 {
        self.execute(&self.guardian.address, &ExecuteMsg::SetActions { actions })
    }

    fn send(&mut self, label: &str, msg: &ExecuteMsg) {
        self.note(label, self.execute(&self.guardian.address, msg));
    }

    fn execute(&self, contract: &str, msg: &impl Serialize) -> u64 {
        self.deployment.operator.execute(contract, msg).gas_used
    }

    fn note(&mut self, label: &str, gas: u64) {
        self.figures.push(Figure::new(GUARDIAN, label, 0, gas));
    }
}
