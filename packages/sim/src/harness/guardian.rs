//! A market that knows nothing of Lookout, and a guardian that holds its pause role.

use cosmwasm_std::{Addr, Uint128, WasmMsg, to_json_binary};
use cw_multi_test::ContractWrapper;
use lookout_api::ExecuteMsg;
use lookout_demo_market::msg as market;
use lookout_guardian::msg as guardian;
use lookout_guardian::response::{ConfigResponse, Source};

use super::{Guarded, Harness};
use crate::chain::Chain;
use crate::report::{self, Fact, Pause};
use crate::{NodeId, SimError};

const LOAN: Uint128 = Uint128::new(1000);

impl Harness {
    /// Deploys both, grants the role and subscribes the guardian.
    pub(crate) fn guard_a_market(&mut self) -> Result<(), SimError> {
        let (chain, operator) = (&mut self.chain, self.operator.clone());
        let market = deploy_market(chain, &operator)?;
        let guardian = deploy_guardian(chain, &operator, &self.contracts.protocol, &market)?;
        let address = guardian.to_string();
        let grant = market::ExecuteMsg::SetPauser {
            address: address.clone(),
        };
        chain.execute(&operator, &market, &grant, 0)?;
        let ConfigResponse { gas_limit, .. } =
            chain.query(&guardian, &guardian::QueryMsg::Config {})?;
        self.guarded = Some(Guarded { market, guardian });
        self.note(Fact::RoleGranted);
        let subscribe = ExecuteMsg::AddSubscriber { address, gas_limit };
        self.send(&operator, &subscribe, 0)
    }

    /// An account with no stake reports what the validator hands out. Like a real reporter, it
    /// lands in the block after the one in which it looked.
    pub(crate) fn report_without_stake(&mut self) -> Result<(), SimError> {
        let reporter = self.chain.account("reporter", 0)?;
        let report = self.report()?.ok_or(SimError::Missing("evidence"))?;
        self.advance_to(self.chain.height().saturating_add(1))?;
        self.note(Fact::Reported);
        self.tell_guardian(&reporter, &report)
    }

    /// Each node sends a report, if there is evidence. A refusal costs a node nothing here.
    pub(crate) fn report_by(&mut self, nodes: &[NodeId]) -> Result<(), SimError> {
        for &node in nodes {
            let Some(report) = self.report()? else { break };
            match self.tell_guardian(&self.account(node)?.address, &report) {
                Ok(()) | Err(SimError::Refused { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// These nodes will report just ahead of the next transaction that proves an incident.
    pub(crate) fn lie_in_wait(&mut self, nodes: &[NodeId]) {
        self.front_runners = nodes.into();
    }

    pub(super) fn front_run(&mut self) -> Result<(), SimError> {
        let nodes = std::mem::take(&mut self.front_runners);
        self.report_by(&nodes)
    }

    /// A user asks the market for a loan, which it may refuse.
    pub(crate) fn borrow(&mut self) -> Result<(), SimError> {
        let (user, market) = (self.chain.account("user", 0)?, self.guarded()?.market);
        let borrow = market::ExecuteMsg::Borrow { amount: LOAN };
        match self.chain.execute(&user, &market, &borrow, 0) {
            Ok(_) => self.note(Fact::Borrowed { amount: LOAN }),
            Err(SimError::Refused { reason, .. }) => self.note(Fact::BorrowRefused { reason }),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// When the market, which must still be paused, was paused, and when the silent nodes paid.
    pub(crate) fn pause(&self) -> Result<Pause, SimError> {
        let status: market::StatusResponse =
            (self.chain).query(&self.guarded()?.market, &market::QueryMsg::Status {})?;
        let height = (status.paused_at_height).ok_or(SimError::Missing("a paused market"))?;
        report::time_pause(&self.journal, height)
    }

    /// What first made the guardian act, if anything did.
    pub(crate) fn guardian_source(&self) -> Option<Source> {
        self.journal.iter().find_map(|entry| match entry.fact {
            Fact::GuardianActed { source } => Some(source),
            _ => None,
        })
    }

    fn report(&self) -> Result<Option<guardian::ExecuteMsg>, SimError> {
        let evidence = self.evidence()?;
        Ok(evidence.map(|evidence| guardian::ExecuteMsg::Report { evidence }))
    }

    fn tell_guardian(&mut self, sender: &Addr, msg: &guardian::ExecuteMsg) -> Result<(), SimError> {
        let guardian = self.guarded()?.guardian;
        let events = self.chain.execute(sender, &guardian, msg, 0)?;
        self.record(&events)
    }

    fn guarded(&self) -> Result<Guarded, SimError> {
        self.guarded.clone().ok_or(SimError::Missing("a guardian"))
    }
}

fn deploy_market(chain: &mut Chain, admin: &Addr) -> Result<Addr, SimError> {
    use lookout_demo_market::contract::*;
    let code = Box::new(ContractWrapper::new(execute, instantiate, query));
    let msg = market::InstantiateMsg::default();
    chain.deploy(admin, "demo-market", code, &msg)
}

fn deploy_guardian(
    chain: &mut Chain,
    owner: &Addr,
    protocol: &Addr,
    market: &Addr,
) -> Result<Addr, SimError> {
    use lookout_guardian::contract::*;
    let code = Box::new(ContractWrapper::new(execute, instantiate, query).with_reply(reply));
    let pause = to_json_binary(&market::ExecuteMsg::Pause {});
    let pause = WasmMsg::Execute {
        contract_addr: market.into(),
        msg: pause.map_err(|_| SimError::Missing("the market's pause message"))?,
        funds: Vec::new(),
    };
    let action = guardian::Action::new("stop-borrowing", vec![pause.into()]);
    let msg = guardian::InstantiateMsg::new(protocol, vec![action]);
    chain.deploy(owner, "guardian", code, &msg)
}
