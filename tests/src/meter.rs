//! Counts what a protocol contract does, from outside it.

use std::cell::RefCell;
use std::rc::Rc;

use cosmwasm_std::{
    Binary, Checksum, Deps, DepsMut, Empty, Env, MessageInfo, Order, Record, Reply, Response,
    StdResult, Storage, SubMsg,
};
use cw_multi_test::Contract;

/// The work of a protocol contract's messages. Queries and instantiation are not counted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Usage {
    pub transactions: usize,
    /// Storage entries read.
    pub reads: usize,
    /// Storage entries set or removed.
    pub writes: usize,
    /// Of the values read and written.
    pub bytes: usize,
    /// Transfers, burns and calls of subscribers.
    pub messages: Vec<SubMsg>,
}

pub(crate) struct Metered {
    pub contract: Box<dyn Contract<Empty>>,
    pub usage: Rc<RefCell<Usage>>,
}

impl Metered {
    fn run(
        &self,
        deps: DepsMut,
        call: impl FnOnce(DepsMut) -> StdResult<Response>,
    ) -> StdResult<Response> {
        let storage = &mut MeteredStorage {
            inner: deps.storage,
            usage: &self.usage,
        };
        let response = call(DepsMut { storage, ..deps })?;
        let sent = response.messages.iter().cloned();
        self.usage.borrow_mut().messages.extend(sent);
        Ok(response)
    }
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
        self.usage.borrow_mut().transactions += 1;
        self.run(deps, |deps| self.contract.execute(deps, env, info, msg))
    }

    fn query(&self, deps: Deps, env: Env, msg: Vec<u8>) -> StdResult<Binary> {
        self.contract.query(deps, env, msg)
    }

    fn reply(&self, deps: DepsMut, env: Env, msg: Reply) -> StdResult<Response> {
        self.run(deps, |deps| self.contract.reply(deps, env, msg))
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

struct MeteredStorage<'a> {
    inner: &'a mut dyn Storage,
    usage: &'a RefCell<Usage>,
}

impl MeteredStorage<'_> {
    fn count_read(&self, value: &[u8]) {
        let mut usage = self.usage.borrow_mut();
        usage.reads += 1;
        usage.bytes += value.len();
    }
}

impl Storage for MeteredStorage<'_> {
    fn get(&self, key: &[u8]) -> Option<Vec<u8>> {
        let value = self.inner.get(key);
        self.count_read(value.as_deref().unwrap_or_default());
        value
    }

    fn range<'a>(
        &'a self,
        start: Option<&[u8]>,
        end: Option<&[u8]>,
        order: Order,
    ) -> Box<dyn Iterator<Item = Record> + 'a> {
        let records = self.inner.range(start, end, order);
        Box::new(records.inspect(|(_, value)| self.count_read(value)))
    }

    fn set(&mut self, key: &[u8], value: &[u8]) {
        self.usage.borrow_mut().writes += 1;
        self.usage.borrow_mut().bytes += value.len();
        self.inner.set(key, value);
    }

    fn remove(&mut self, key: &[u8]) {
        self.usage.borrow_mut().writes += 1;
        self.inner.remove(key);
    }
}
