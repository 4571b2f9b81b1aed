//! Gas, which the embedded chain does not count.
//!
//! Storage has the Cosmos SDK's prices, and a call wasmd's. With them an empty call costs about what
//! `docs/performance.md` measures.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use cosmwasm_std::{
    Binary, Checksum, Deps, DepsMut, Empty, Env, MessageInfo, Order, Record, Reply, Response,
    StdError, StdResult, Storage,
};
use cw_multi_test::Contract;

/// Native code has no instructions to count, so a contract names what it burns in this attribute.
pub const BURNED: &str = "burned_gas";
/// A contract that gives this attribute fails the whole transaction, as a panic of the chain does.
pub const ABORTS: &str = "aborts";
pub const OUT_OF_GAS: &str = "out of gas";
pub const PANIC: &str = "the chain panicked";

/// Checking a transaction's signature, and taking its fee.
const TRANSACTION_GAS: u64 = 65_000;
const TRANSACTION_BYTE_GAS: u64 = 10;
/// Loading a contract, and a little work.
const CALL_GAS: u64 = 63_000;
/// What a query reads and computes, for each byte of the question.
const QUERY_BYTE_GAS: u64 = 30;

/// How a transaction runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Manner {
    #[default]
    Plain,
    /// Contracts see no `env.transaction`.
    Simulated,
    /// Every call of a subscriber or of an action fails, as from the chain's greatest call depth.
    Swallowing,
}

/// The gas of the transaction that is running.
#[derive(Default)]
pub struct Gauge {
    manner: Manner,
    limit: u64,
    pub used: u64,
    /// Whether a subscriber burned gas.
    pub has_burned: bool,
    /// Once it is set every call fails, so no reply can catch the failure.
    has_aborted: bool,
    /// The limits of the submessages that are still to run. A guardian has room for all of its own.
    limits: VecDeque<u64>,
}

impl Gauge {
    pub fn new(manner: Manner, limit: u64, bytes: usize) -> Self {
        Self {
            manner,
            limit,
            used: TRANSACTION_GAS + TRANSACTION_BYTE_GAS * bytes as u64,
            ..Self::default()
        }
    }

    /// Ends a call that began at `start`.
    ///
    /// wasmd gives a submessage a meter of its own only if its limit is below the gas that is left.
    /// Otherwise `used` stays above the transaction's limit, so the reply that would catch the
    /// failure fails too.
    fn close(&mut self, start: u64, own_limit: Option<u64>) -> StdResult<()> {
        let own_limit = own_limit.filter(|limit| *limit < self.limit.saturating_sub(start));
        match own_limit {
            Some(limit) if self.used > start + limit => self.used = start + limit,
            _ if self.used > self.limit => {}
            _ => return Ok(()),
        }
        Err(StdError::msg(OUT_OF_GAS))
    }
}

pub struct Metered {
    pub contract: Box<dyn Contract<Empty>>,
    pub gauge: Rc<RefCell<Gauge>>,
}

impl Metered {
    fn run(
        &self,
        deps: DepsMut,
        mut env: Env,
        own_limit: Option<u64>,
        call: impl FnOnce(DepsMut, Env) -> StdResult<Response>,
    ) -> StdResult<Response> {
        let Gauge { manner, used, .. } = *self.gauge.borrow();
        if manner == Manner::Swallowing && own_limit.is_some() {
            return Err(StdError::msg("max call depth exceeded"));
        }
        env.transaction.take_if(|_| manner == Manner::Simulated);
        let storage = &mut PricedStorage {
            inner: deps.storage,
            gauge: &self.gauge,
        };
        let result = call(DepsMut { storage, ..deps }, env);

        let mut gauge = self.gauge.borrow_mut();
        let burned = result.as_ref().map_or(0, burned_by);
        gauge.used += CALL_GAS + burned;
        gauge.has_burned |= burned > 0;
        gauge.has_aborted |= result.as_ref().is_ok_and(aborts);
        if gauge.has_aborted {
            return Err(StdError::msg(PANIC));
        }
        gauge.close(used, own_limit)?;
        let response = result?;
        let limits = response.messages.iter().filter_map(|sent| sent.gas_limit);
        limits.rev().for_each(|it| gauge.limits.push_front(it));
        Ok(response)
    }
}

fn aborts(response: &Response) -> bool {
    response.attributes.iter().any(|each| each.key == ABORTS)
}

fn burned_by(response: &Response) -> u64 {
    let named = response.attributes.iter().find(|each| each.key == BURNED);
    named.map_or(0, |each| each.value.parse().unwrap())
}

impl Contract<Empty> for Metered {
    fn instantiate(
        &self,
        deps: DepsMut,
        env: Env,
        info: MessageInfo,
        msg: Vec<u8>,
    ) -> StdResult<Response> {
        self.contract.instantiate(deps, env, info, msg)
    }

    fn execute(
        &self,
        deps: DepsMut,
        env: Env,
        info: MessageInfo,
        msg: Vec<u8>,
    ) -> StdResult<Response> {
        let own_limit = self.gauge.borrow_mut().limits.pop_front();
        self.run(deps, env, own_limit, |deps, env| {
            self.contract.execute(deps, env, info, msg)
        })
    }

    fn query(&self, deps: Deps, env: Env, msg: Vec<u8>) -> StdResult<Binary> {
        self.gauge.borrow_mut().used += CALL_GAS + QUERY_BYTE_GAS * msg.len() as u64;
        self.contract.query(deps, env, msg)
    }

    fn reply(&self, deps: DepsMut, env: Env, msg: Reply) -> StdResult<Response> {
        self.run(deps, env, None, |deps, env| {
            self.contract.reply(deps, env, msg)
        })
    }

    fn sudo(&self, deps: DepsMut, env: Env, msg: Vec<u8>) -> StdResult<Response> {
        self.contract.sudo(deps, env, msg)
    }

    fn migrate(&self, deps: DepsMut, env: Env, msg: Vec<u8>) -> StdResult<Response> {
        self.contract.migrate(deps, env, msg)
    }

    fn checksum(&self) -> Option<Checksum> {
        self.contract.checksum()
    }
}

struct PricedStorage<'a> {
    inner: &'a mut dyn Storage,
    gauge: &'a RefCell<Gauge>,
}

impl PricedStorage<'_> {
    fn charge(&self, flat: u64, per_byte: u64, key: &[u8], value: &[u8]) {
        self.gauge.borrow_mut().used += flat + per_byte * (key.len() + value.len()) as u64;
    }
}

impl Storage for PricedStorage<'_> {
    fn get(&self, key: &[u8]) -> Option<Vec<u8>> {
        let value = self.inner.get(key);
        self.charge(1_000, 3, key, value.as_deref().unwrap_or_default());
        value
    }

    fn range<'a>(
        &'a self,
        start: Option<&[u8]>,
        end: Option<&[u8]>,
        order: Order,
    ) -> Box<dyn Iterator<Item = Record> + 'a> {
        let records = self.inner.range(start, end, order);
        Box::new(records.inspect(|(key, value)| self.charge(30, 3, key, value)))
    }

    fn set(&mut self, key: &[u8], value: &[u8]) {
        self.charge(2_000, 30, key, value);
        self.inner.set(key, value);
    }

    fn remove(&mut self, key: &[u8]) {
        self.charge(1_000, 0, key, &[]);
        self.inner.remove(key);
    }
}
