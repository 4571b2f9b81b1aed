//! The embedded chain: a clock, a bank and contracts. It knows nothing of Lookout.

use std::fmt::Debug;
use std::time::Duration;

use cosmwasm_std::{Addr, Coin, Empty, Event, Record, StdError, Timestamp, Uint256, coins};
use cw_multi_test::{App, BankSudo, Contract, Executor};
use serde::{Serialize, de::DeserializeOwned};

use crate::SimError;

pub const DENOM: &str = "ucoin";
pub const BLOCK_SECONDS: u32 = 5;
const GENESIS_TIME: Timestamp = Timestamp::from_seconds(1_800_000_000);

pub type Code = Box<dyn Contract<Empty>>;

pub struct Chain(App);

impl Chain {
    pub fn at_height(height: u64) -> Self {
        let mut app = App::default();
        app.update_block(|block| (block.height, block.time) = (height, GENESIS_TIME));
        Self(app)
    }

    pub fn id(&self) -> String {
        self.0.block_info().chain_id
    }

    pub fn height(&self) -> u64 {
        self.0.block_info().height
    }

    /// Since the Unix epoch.
    pub fn time(&self) -> Duration {
        Duration::from_nanos(self.0.block_info().time.nanos())
    }

    /// Every entry that a contract has stored.
    pub fn storage(&self, contract: &Addr) -> Vec<Record> {
        self.0.dump_wasm_raw(contract)
    }

    /// Moves to `height` in one step.
    ///
    /// A timestamp runs out long before a height does, so one step adds at most a week.
    /// Blocks that come faster than usual break no promise to the contracts.
    pub fn advance_to(&mut self, wanted: u64) -> Result<(), SimError> {
        const WEEK: u64 = 7 * 24 * 60 * 60;
        let height = self.height();
        let blocks = wanted
            .checked_sub(height)
            .ok_or(SimError::HeightPassed { wanted, height })?;
        let seconds = blocks.saturating_mul(BLOCK_SECONDS.into()).min(WEEK);
        self.0.update_block(|block| {
            block.height = wanted;
            block.time = block.time.plus_seconds(seconds);
        });
        Ok(())
    }

    /// Opens an account that holds `amount`.
    pub fn account(&mut self, name: &str, amount: u128) -> Result<Addr, SimError> {
        let address = self.0.api().addr_make(name);
        if amount > 0 {
            let mint = BankSudo::Mint {
                to_address: address.to_string(),
                amount: funds(amount),
            };
            self.0
                .sudo(mint.into())
                .map_err(|error| refused(format!("to fund {name}"), &error))?;
        }
        Ok(address)
    }

    pub fn transfer(&mut self, from: &Addr, to: &Addr, amount: u128) -> Result<(), SimError> {
        if amount > 0 {
            let sent = self.0.send_tokens(from.clone(), to.clone(), &funds(amount));
            sent.map_err(|error| refused("a transfer".into(), &error))?;
        }
        Ok(())
    }

    pub fn balance(&self, address: &Addr) -> Result<Uint256, SimError> {
        let coin = self.0.wrap().query_balance(address, DENOM);
        coin.map(|coin| coin.amount)
            .map_err(|error| refused("a balance query".into(), &error))
    }

    pub fn deploy(
        &mut self,
        sender: &Addr,
        label: &str,
        code: Code,
        msg: &impl Serialize,
    ) -> Result<Addr, SimError> {
        let code = self.0.store_code(code);
        self.0
            .instantiate_contract(code, sender.clone(), msg, &[], label, None)
            .map_err(|error| refused(format!("to instantiate {label}"), &error))
    }

    /// Sends `msg` with `amount` attached, and returns the transaction's events.
    pub fn execute(
        &mut self,
        sender: &Addr,
        contract: &Addr,
        msg: &(impl Serialize + Debug),
        amount: u128,
    ) -> Result<Vec<Event>, SimError> {
        self.0
            .execute_contract(sender.clone(), contract.clone(), msg, &funds(amount))
            .map(|response| response.events)
            .map_err(|error| refused(json(msg), &error))
    }

    pub fn query<T: DeserializeOwned>(
        &self,
        contract: &Addr,
        msg: &impl Serialize,
    ) -> Result<T, SimError> {
        let answer = self.0.wrap().query_wasm_smart(contract, msg);
        answer.map_err(|error| refused(json(msg), &error))
    }
}

fn funds(amount: u128) -> Vec<Coin> {
    match amount {
        0 => Vec::new(),
        _ => coins(amount, DENOM),
    }
}

fn json(msg: &impl Serialize) -> String {
    cosmwasm_std::to_json_string(msg).unwrap_or_else(|_| "a message".into())
}

/// Keeps the contract's own words: each layer that an error crosses puts "kind: …, error: " first.
fn refused(action: String, error: &StdError) -> SimError {
    let error = error.to_string();
    let reason = error.rsplit(", error: ").next().unwrap_or(&error).into();
    SimError::Refused { action, reason }
}
