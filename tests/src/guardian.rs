//! A guardian, and contracts for it to pause. Messages are JSON, as a user would write them.

use cosmwasm_std::{
    Addr, Binary, CosmosMsg, Deps, DepsMut, Empty, Env, Event, MessageInfo, Response, StdError,
    StdResult, from_json, to_json_binary, to_json_vec, wasm_execute,
};
use cw_multi_test::{Contract, ContractWrapper, Executor};
use lookout_guardian::contract;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Suite, owner, stranger};

const STATE: &[u8] = b"state";

#[derive(Clone)]
pub struct Guardian(pub Addr);

/// A contract that counts how often it is paused.
#[derive(Clone)]
pub struct Target(pub Addr);

#[derive(Default, Serialize, Deserialize)]
struct TargetState {
    pauses: Vec<u64>,
    is_failing: bool,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TargetMsg {
    Pause {},
    SetFailing(bool),
    /// Pauses, and then sends a message of its own.
    PauseAndSend(CosmosMsg),
}

impl Target {
    pub fn code() -> Box<dyn Contract<Empty>> {
        Box::new(ContractWrapper::new(execute, instantiate, query))
    }

    pub fn pause(&self) -> Value {
        self.call(&TargetMsg::Pause {})
    }

    pub fn pause_and_send(&self, to: &Addr, msg: &Value) -> Value {
        let onward = wasm_execute(to, msg, vec![]).unwrap();
        self.call(&TargetMsg::PauseAndSend(onward.into()))
    }

    /// An action that pauses it.
    pub fn action(&self, name: &str) -> Value {
        json!({"name": name, "msgs": [self.pause()]})
    }

    fn call(&self, msg: &TargetMsg) -> Value {
        json!(CosmosMsg::<Empty>::from(
            wasm_execute(&self.0, msg, vec![]).unwrap()
        ))
    }
}

fn instantiate(deps: DepsMut, _: Env, _: MessageInfo, _: Empty) -> StdResult<Response> {
    (deps.storage).set(STATE, &to_json_vec(&TargetState::default())?);
    Ok(Response::new())
}

fn execute(deps: DepsMut, env: Env, _: MessageInfo, msg: TargetMsg) -> StdResult<Response> {
    let mut state: TargetState = from_json(deps.storage.get(STATE).unwrap())?;
    let mut response = Response::new();
    match msg {
        TargetMsg::SetFailing(is_failing) => state.is_failing = is_failing,
        _ if state.is_failing => return Err(StdError::msg("the sender lacks the role")),
        TargetMsg::Pause {} => state.pauses.push(env.block.height),
        TargetMsg::PauseAndSend(onward) => {
            state.pauses.push(env.block.height);
            response = response.add_message(onward);
        }
    }
    deps.storage.set(STATE, &to_json_vec(&state)?);
    Ok(response.add_attribute("pauses", state.pauses.len().to_string()))
}

fn query(deps: Deps, _: Env, _: Empty) -> StdResult<Binary> {
    to_json_binary(&from_json::<TargetState>(deps.storage.get(STATE).unwrap())?.pauses)
}

/// Leaves out the message that the embedded chain repeats in an error, where any word might be found.
pub(crate) fn cause(error: StdError) -> String {
    let text = error.to_string();
    text.lines().last().unwrap_or_default().into()
}

impl Guardian {
    pub fn code() -> Box<dyn Contract<Empty>> {
        let code = ContractWrapper::new(contract::execute, contract::instantiate, contract::query);
        Box::new(code.with_reply(contract::reply))
    }

    /// The events of an accepted message, or the text of the error. A refusal must change nothing.
    #[track_caller]
    pub fn send(&self, suite: &mut Suite, sender: &Addr, msg: Value) -> Result<Vec<Event>, String> {
        let before = suite.app.dump_wasm_raw(&self.0);
        let sent = (suite.app).execute_contract(sender.clone(), self.0.clone(), &msg, &[]);
        assert!(sent.is_ok() || before == suite.app.dump_wasm_raw(&self.0));
        sent.map(|it| it.events).map_err(cause)
    }

    pub fn report(&self, suite: &mut Suite, evidence: &Binary) -> Result<Vec<Event>, String> {
        self.send(
            suite,
            &stranger(),
            json!({"report": {"evidence": evidence}}),
        )
    }

    pub fn retry(&self, suite: &mut Suite, id: &str, action: &str) -> Result<Vec<Event>, String> {
        let msg = json!({"retry": {"id": id, "action": action}});
        self.send(suite, &stranger(), msg)
    }

    pub fn dismiss(&self, suite: &mut Suite, id: &str) -> Result<Vec<Event>, String> {
        self.send(suite, &owner(), json!({"dismiss": {"id": id}}))
    }

    pub fn query(&self, suite: &Suite, msg: Value) -> Value {
        suite.app.wrap().query_wasm_smart(&self.0, &msg).unwrap()
    }

    /// Each action that can be run again, as `ID/NAME`.
    pub fn failed(&self, suite: &Suite) -> Vec<String> {
        let status = self.query(suite, json!({"status": {}}));
        let name = |it: &Value| ["id", "action"].map(|key| it[key].as_str().unwrap().to_owned());
        let failed = status["failed"].as_array().unwrap().iter();
        failed.map(|failure| name(failure).join("/")).collect()
    }
}

impl Suite {
    pub fn new_target(&mut self) -> Target {
        Target(self.deploy(Target::code(), &Empty {}).unwrap())
    }

    pub fn set_failing(&mut self, target: &Target, is_failing: bool) {
        let msg = TargetMsg::SetFailing(is_failing);
        let sent = (self.app).execute_contract(owner(), target.0.clone(), &msg, &[]);
        sent.unwrap();
    }

    /// The height of each time that it was paused.
    pub fn pauses(&self, target: &Target) -> Vec<u64> {
        (self.app.wrap().query_wasm_smart(&target.0, &Empty {})).unwrap()
    }

    /// `terms` is the instantiate message, where `protocol` defaults to the suite's.
    pub fn try_guardian(&mut self, mut terms: Value) -> Result<Guardian, String> {
        if terms.get("protocol").is_none() {
            terms["protocol"] = json!(self.contract);
        }
        self.deploy(Guardian::code(), &terms).map(Guardian)
    }

    /// A guardian that is subscribed with the limit that it asks for.
    #[track_caller]
    pub fn guard(&mut self, terms: Value) -> Guardian {
        let guardian = self.try_guardian(terms).unwrap();
        let gas_limit = &guardian.query(self, json!({"config": {}}))["gas_limit"];
        let msg = json!({"add_subscriber": {"address": guardian.0, "gas_limit": gas_limit}});
        self.send(&owner(), &msg).unwrap();
        guardian
    }

    /// A subscribed guardian whose one action, `pause`, pauses a new target.
    #[track_caller]
    pub fn guard_a_target(&mut self, mut terms: Value) -> (Guardian, Target) {
        let target = self.new_target();
        terms["actions"] = json!([target.action("pause")]);
        (self.guard(terms), target)
    }

    fn deploy(
        &mut self,
        code: Box<dyn Contract<Empty>>,
        msg: &impl Serialize,
    ) -> Result<Addr, String> {
        let code = self.app.store_code(code);
        (self.app)
            .instantiate_contract(code, owner(), msg, &[], "contract", None)
            .map_err(cause)
    }
}
