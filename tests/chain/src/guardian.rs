//! A guardian among a deployment's subscribers.

use cosmwasm_std::wasm_execute;
use lookout_guardian::msg::{Action, ExecuteMsg, InstantiateMsg, QueryMsg};
use lookout_guardian::response::{ConfigResponse, IncidentResponse, Run, StatusResponse};
use serde::Serialize;

use crate::{Deployment, chain};

/// An action of one message.
pub fn action(name: &str, contract: &str, msg: &impl Serialize) -> Action {
    let call = wasm_execute(contract, msg, vec![]).unwrap();
    Action::new(name, vec![call.into()])
}

/// The deployment's operator owns it.
pub struct Guardian {
    pub address: String,
}

impl Guardian {
    /// With every default, and subscribed with the gas limit that it asks for.
    pub fn subscribed(deployment: &Deployment, actions: Vec<Action>) -> Self {
        Self::new(deployment, actions, |_| {}).subscribe(deployment)
    }

    /// Not yet a subscriber. `adjust` may change its terms.
    pub fn new(
        deployment: &Deployment,
        actions: Vec<Action>,
        adjust: impl FnOnce(&mut InstantiateMsg),
    ) -> Self {
        let mut msg = InstantiateMsg::new(&deployment.contract, actions);
        adjust(&mut msg);
        let address = deployment.operator.instantiate("guardian", &msg);
        Self { address }
    }

    /// Subscribes it with the gas limit that it asks for.
    pub fn subscribe(self, deployment: &Deployment) -> Self {
        deployment.subscribe(&self.address, self.config().gas_limit);
        self
    }

    /// A report that the probe, as the validator, takes for the incident `id`.
    pub fn report(id: &str) -> ExecuteMsg {
        let evidence = id.as_bytes().into();
        ExecuteMsg::Report { evidence }
    }

    pub fn config(&self) -> ConfigResponse {
        chain().query(&self.address, &QueryMsg::Config {})
    }

    pub fn status(&self) -> StatusResponse {
        chain().query(&self.address, &QueryMsg::Status {})
    }

    pub fn last_run(&self, id: &str) -> Option<Run> {
        let query = QueryMsg::Incident { id: id.into() };
        (chain().query::<IncidentResponse>(&self.address, &query)).last_run
    }

    /// The names of the actions that can be run again for the incident `id`.
    pub fn failed(&self, id: &str) -> Vec<String> {
        let failures = self.status().failed.into_iter();
        (failures.filter(|failure| failure.id == id))
            .map(|failure| failure.action)
            .collect()
    }
}
