//! A payroll beside the suite's protocol. Messages are JSON, as a user would write them.

use cosmwasm_std::{Addr, Coin, Empty, Event, Uint128, coins};
use cw_multi_test::{Contract, ContractWrapper, Executor};
use lookout_api::limits::MAX_PAGE;
use lookout_payroll::contract::{execute, instantiate, migrate, query};
use lookout_payroll::response::{AccountResponse, AccountsResponse, StatusResponse};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{DENOM, Suite, node, owner};

#[derive(Clone)]
pub struct Payroll(pub Addr);

impl Suite {
    /// Its epoch 0 starts at the current height. The owner funds it, and is its admin.
    #[track_caller]
    pub fn new_payroll(&mut self, wage: u128, epoch_blocks: u64, funds: u128) -> Payroll {
        let terms = json!({"wage": wage.to_string(), "epoch_blocks": epoch_blocks});
        self.try_payroll(terms, &attach(funds)).unwrap()
    }

    /// `msg` need not name the protocol.
    pub fn try_payroll(&mut self, mut msg: Value, funds: &[Coin]) -> Result<Payroll, String> {
        if msg["protocol"].is_null() {
            msg["protocol"] = json!(self.contract);
        }
        let (code, admin) = (self.app.store_code(Payroll::code()), Some(owner().into()));
        let made = (self.app).instantiate_contract(code, owner(), &msg, funds, "payroll", admin);
        made.map(Payroll).map_err(|error| error.to_string())
    }
}

impl Payroll {
    pub fn code() -> Box<dyn Contract<Empty>> {
        Box::new(ContractWrapper::new(execute, instantiate, query).with_migrate(migrate))
    }

    #[track_caller]
    pub fn send(&self, suite: &mut Suite, sender: &Addr, msg: Value) -> Result<Vec<Event>, String> {
        self.send_with(suite, sender, msg, &[])
    }

    /// The events of an accepted message, or the text of the error. The books are audited after it.
    #[track_caller]
    pub fn send_with(
        &self,
        suite: &mut Suite,
        sender: &Addr,
        msg: Value,
        funds: &[Coin],
    ) -> Result<Vec<Event>, String> {
        let sent = (suite.app).execute_contract(sender.clone(), self.0.clone(), &msg, funds);
        self.audit(suite);
        sent.map(|it| it.events).map_err(|error| error.to_string())
    }

    #[track_caller]
    pub fn check_in(&self, suite: &mut Suite, number: usize) -> Result<Vec<Event>, String> {
        self.send(suite, &node(number), json!({"check_in": {}}))
    }

    #[track_caller]
    pub fn collect(&self, suite: &mut Suite, number: usize) -> Result<Vec<Event>, String> {
        self.send(suite, &node(number), json!({"collect": {}}))
    }

    #[track_caller]
    pub fn fund(&self, suite: &mut Suite, by: &Addr, amount: u128) -> Result<Vec<Event>, String> {
        self.send_with(suite, by, json!({"fund": {}}), &attach(amount))
    }

    #[track_caller]
    pub fn recall(&self, suite: &mut Suite, amount: u128) -> Result<Vec<Event>, String> {
        let msg = json!({"recall": {"amount": amount.to_string()}});
        self.send(suite, &owner(), msg)
    }

    #[track_caller]
    pub fn withdraw(&self, suite: &mut Suite) -> Result<Vec<Event>, String> {
        self.send(suite, &owner(), json!({"withdraw_funds": {}}))
    }

    #[track_caller]
    pub fn query<T: DeserializeOwned>(&self, suite: &Suite, msg: Value) -> T {
        suite.app.wrap().query_wasm_smart(&self.0, &msg).unwrap()
    }

    pub fn status(&self, suite: &Suite) -> StatusResponse {
        self.query(suite, json!({"status": {}}))
    }

    /// A node's wages so far, and the part of them that it has yet to collect.
    pub fn wages(&self, suite: &Suite, number: usize) -> (u128, u128) {
        let msg = json!({"account": {"node": node(number)}});
        let found = self.query::<AccountResponse>(suite, msg).account;
        found.map_or((0, 0), |it| (it.earned.u128(), it.owed.u128()))
    }

    pub fn earned(&self, suite: &Suite, number: usize) -> u128 {
        self.wages(suite, number).0
    }

    /// The bank, the totals and the nodes' own accounts must agree.
    #[track_caller]
    pub fn audit(&self, suite: &Suite) {
        let status = self.status(suite);
        let held = status.owed + status.reserved + status.withdrawable + status.available;
        assert_eq!(suite.balance(&self.0), held.u128(), "{status:?}");
        let page: AccountsResponse = self.query(suite, json!({"accounts": {"limit": MAX_PAGE}}));
        let owed: Uint128 = page.accounts.iter().map(|account| account.owed).sum();
        assert_eq!(owed, status.owed, "{page:?}");
    }
}

fn attach(amount: u128) -> Vec<Coin> {
    match amount {
        0 => vec![],
        _ => coins(amount, DENOM),
    }
}
