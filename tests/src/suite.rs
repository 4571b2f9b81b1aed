//! The chain under a scenario: its clock, its bank, and the checks around every message.

use std::cell::RefCell;
use std::fmt::Debug;
use std::rc::Rc;

use cosmwasm_std::{Addr, BlockInfo, Coin, Record, Timestamp, Uint128, coin, coins};
use cw_multi_test::{App, BankSudo, Executor};
use lookout_api::MigrateMsg;
use lookout_api::event::Event;
use lookout_api::limits::MAX_PAGE;
use serde::Serialize;

use crate::builder::code_for;
use crate::{DENOM, MockValidator, Protocol, Sent, Usage, Watched, owner, stranger};

pub struct Suite {
    pub app: App,
    pub contract: Addr,
    pub validator: MockValidator,
    /// With a state validator. Each change of height records its blocks there.
    pub watched: Option<Watched>,
    pub(crate) usage: Rc<RefCell<Usage>>,
    /// The highest number of a node that has staked.
    pub(crate) nodes: usize,
    pub(crate) donated: u128,
    pub(crate) is_audited: bool,
}

/// Blocks take one second, so block H is made at second H.
pub(crate) fn block_at(height: u64) -> BlockInfo {
    BlockInfo {
        height,
        time: Timestamp::from_seconds(height),
        chain_id: "lookout-test".into(),
    }
}

impl Suite {
    pub fn height(&self) -> u64 {
        self.app.block_info().height
    }

    #[track_caller]
    pub fn go_to_height(&mut self, height: u64) -> &mut Self {
        assert!(height >= self.height(), "height {height} has passed");
        self.mirror_until(height);
        self.app.set_block(block_at(height));
        self.audit();
        self
    }

    /// Moves to `offset` blocks after the first of `round`.
    #[track_caller]
    pub fn go_to(&mut self, round: u64, offset: u64) -> &mut Self {
        self.go_to_height(self.start_of(round) + offset)
    }

    pub fn start_of(&self, round: u64) -> u64 {
        let config = self.config();
        config.start_height + round * config.period_blocks
    }

    #[track_caller]
    pub fn send(&mut self, sender: &Addr, msg: &(impl Serialize + Debug)) -> Sent {
        self.send_with(sender, msg, &[])
    }

    #[track_caller]
    pub fn send_with(
        &mut self,
        sender: &Addr,
        msg: &(impl Serialize + Debug),
        funds: &[Coin],
    ) -> Sent {
        let before = self
            .is_audited
            .then(|| (self.storage(), self.balance(sender)));
        let result = self
            .app
            .execute_contract(sender.clone(), self.contract.clone(), msg, funds);
        self.audit();
        let response = result.map_err(|error| {
            let after = (self.storage(), self.balance(sender));
            assert!(
                before.is_none_or(|before| before == after),
                "the refused {msg:?} changed something"
            );
            error.to_string()
        })?;
        let parsed = response.events.iter().map(Event::parse);
        Ok(parsed.filter_map(Result::unwrap).collect())
    }

    /// Skips the checks around each message, which take longer as the contract's storage grows.
    pub fn unaudited(&mut self, act: impl FnOnce(&mut Self)) {
        self.is_audited = false;
        act(self);
        self.is_audited = true;
        self.audit();
    }

    pub fn migrate_to(&mut self, protocol: Protocol) -> Result<(), String> {
        let code = self.app.store_code(code_for(&protocol.rules()));
        let result =
            self.app
                .migrate_contract(owner(), self.contract.clone(), &MigrateMsg {}, code);
        self.audit();
        result.map(drop).map_err(|error| error.to_string())
    }

    /// What the contract has done since this was last called.
    pub fn take_usage(&mut self) -> Usage {
        self.usage.take()
    }

    /// Every entry that the contract has stored.
    pub fn storage(&self) -> Vec<Record> {
        self.app.dump_wasm_raw(&self.contract)
    }

    pub fn balance(&self, holder: &Addr) -> u128 {
        let held = self.app.wrap().query_balance(holder, DENOM).unwrap();
        Uint128::try_from(held.amount).unwrap().u128()
    }

    pub fn mint(&mut self, holder: &Addr, amount: u128, denom: &str) {
        let mint = BankSudo::Mint {
            to_address: holder.into(),
            amount: vec![coin(amount, denom)],
        };
        self.app.sudo(mint.into()).unwrap();
    }

    /// Sends coins to the contract without calling it.
    pub fn donate(&mut self, amount: u128) {
        self.app
            .send_tokens(stranger(), self.contract.clone(), &coins(amount, DENOM))
            .unwrap();
        self.donated += amount;
    }

    /// The bank, the totals and the nodes' own accounts must agree.
    #[track_caller]
    fn audit(&self) {
        if !self.is_audited {
            return;
        }
        let funds = self.funds();
        let owed = funds.staked + funds.rewards + funds.pool + funds.burn_due;
        let held = self.balance(&self.contract) - self.donated;
        assert_eq!(held, owed.u128(), "the bank disagrees with {funds:?}");
        assert!(funds.promised <= funds.pool, "{funds:?}");
        if self.nodes < MAX_PAGE as usize {
            let nodes = self.nodes_page(None, Some(MAX_PAGE));
            let staked = nodes.iter().map(|node| node.stake).sum();
            let rewards = nodes.iter().map(|node| node.rewards).sum();
            assert_eq!(
                (funds.staked, funds.rewards),
                (staked, rewards),
                "{nodes:?}"
            );
        }
    }
}
