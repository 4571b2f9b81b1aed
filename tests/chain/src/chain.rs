//! The chain that the environment describes, and its faucet.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::{env, fs};

use cosmwasm_std::coins;
use lookout_node::chain::{Msg, Receipt, Rpc, Sender};
use lookout_node::config::{ChainConfig, KeySource};
use lookout_node::cosmrs::Tx;
use lookout_node::key::Key;
use lookout_node::tendermint_rpc::Order;
use lookout_node::tendermint_rpc::endpoint::{abci_query, tx, tx_search};
use lookout_node::tendermint_rpc::query::Query;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Account, wait_until};

pub const DENOM: &str = "inj";
/// The least that the chain takes for a unit of gas.
pub const GAS_PRICE: u128 = 160_000_000;
/// The deepest call that wasmd allows.
pub const MAX_CALL_DEPTH: u32 = 500;
/// The Cosmos SDK's code for a transaction that ran out of gas.
pub const OUT_OF_GAS: u32 = 11;
pub(crate) const GRANT: u128 = 1_000_000_000_000_000_000_000;

pub struct Chain {
    pub rpc: Rpc,
    config: ChainConfig,
    /// The lock keeps tests from racing for the faucet's sequence.
    faucet: Mutex<Sender>,
    code_ids: Mutex<HashMap<PathBuf, u64>>,
}

pub fn chain() -> &'static Chain {
    static CHAIN: LazyLock<Chain> = LazyLock::new(|| Chain::connect("LOOKOUT"));
    &CHAIN
}

pub(crate) fn setting(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("{name} is not set; run this through scripts/e2e.sh"))
}

/// The file of a contract, such as "lockstep" or "probe".
pub fn wasm(name: &str) -> PathBuf {
    let folders = setting("LOOKOUT_WASM_PATH");
    env::split_paths(&folders)
        .map(|folder| folder.join(format!("{name}.wasm")))
        .find(|file| file.exists())
        .unwrap_or_else(|| panic!("no {name}.wasm in {folders}"))
}

/// The `[chain]` table of a config file. The chain stalls while it compiles another test's code, so
/// a request gets far longer than by default.
pub(crate) fn chain_table() -> Value {
    table_of("LOOKOUT")
}

/// Of the chain whose variables in the environment start with `prefix`.
fn table_of(prefix: &str) -> Value {
    json!({
        "id": setting(&format!("{prefix}_CHAIN_ID")),
        "rpc": [setting(&format!("{prefix}_RPC"))],
        "prefix": "inj",
        "gas_price": format!("{GAS_PRICE}{DENOM}"),
        "timeout_ms": 30_000,
    })
}

pub(crate) fn sender(config: &ChainConfig, key_file: &Path) -> Sender {
    let key = Key::load(&KeySource::File(key_file.into()), &config.derivation_path).unwrap();
    Sender::new(Rpc::new(config), key, config).unwrap()
}

impl Chain {
    pub(crate) fn connect(prefix: &str) -> Self {
        let config: ChainConfig = serde_json::from_value(table_of(prefix)).unwrap();
        let faucet_key = setting(&format!("{prefix}_FAUCET_KEY"));
        Self {
            rpc: Rpc::new(&config),
            faucet: Mutex::new(sender(&config, faucet_key.as_ref())),
            code_ids: Mutex::default(),
            config,
        }
    }

    pub(crate) fn sender(&self, key_file: &Path) -> Sender {
        sender(&self.config, key_file)
    }

    pub(crate) fn faucet(&self) -> MutexGuard<'_, Sender> {
        self.faucet.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn faucet_sends(&self, msgs: &[Msg]) -> Receipt {
        self.faucet().send(msgs).unwrap()
    }

    /// New accounts, funded in one transaction.
    pub fn accounts<const N: usize>(&self) -> [Account; N] {
        let accounts = std::array::from_fn(|_| Account::generate());
        self.faucet_sends(&accounts.each_ref().map(|account| Msg::Send {
            to: account.address.clone(),
            amount: coins(GRANT, DENOM),
        }));
        accounts
    }

    /// New accounts without a folder, funded in one transaction. Unlike an [`Account`], each signs for
    /// this chain, whichever it is.
    pub fn senders<const N: usize>(&self) -> [Sender; N] {
        (self.accounts()).map(|account| self.sender(&account.key_file()))
    }

    pub fn grant(&self, address: &str, amount: u128) {
        let (to, amount) = (address.into(), coins(amount, DENOM));
        self.faucet_sends(&[Msg::Send { to, amount }]);
    }

    /// An account that has a key and coins, and no folder. It has sent its first transaction, which
    /// costs more gas than the rest.
    pub fn funded(&self, key: Key) -> Sender {
        let mut sender = Sender::new(Rpc::new(&self.config), key, &self.config).unwrap();
        self.grant(sender.address(), GRANT);
        let (to, amount) = (sender.address().into(), coins(1, DENOM));
        sender.send(&[Msg::Send { to, amount }]).unwrap();
        sender
    }

    pub fn config(&self) -> &ChainConfig {
        &self.config
    }

    /// Where its RPC listens.
    pub fn address(&self) -> SocketAddr {
        self.url().trim_start_matches("http://").parse().unwrap()
    }

    pub fn url(&self) -> &str {
        self.config.rpc[0].expose()
    }

    pub fn id(&self) -> &str {
        &self.config.id
    }

    /// Stores a contract's code the first time that any test asks for it.
    pub fn code_id(&self, name: &str) -> u64 {
        self.store_once(wasm(name))
    }

    pub(crate) fn store_once(&self, file: PathBuf) -> u64 {
        let mut code_ids = self.code_ids.lock().unwrap_or_else(PoisonError::into_inner);
        *code_ids.entry(file).or_insert_with_key(|file| {
            let wasm = fs::read(file).unwrap();
            self.faucet_sends(&[Msg::Store { wasm }]).code_id().unwrap()
        })
    }

    pub fn height(&self) -> u64 {
        self.rpc.height().unwrap()
    }

    pub fn wait_for_height(&self, height: u64) {
        wait_until(&format!("height {height}"), || self.height() >= height);
    }

    #[track_caller]
    pub fn query<T: DeserializeOwned>(&self, contract: &str, msg: &impl Serialize) -> T {
        self.rpc.query_contract(contract, msg, None).unwrap()
    }

    /// The value under a raw key after block `height`, which is empty if there is none.
    pub fn raw(&self, store: &str, key: &[u8], height: u64) -> Vec<u8> {
        let (path, height) = (format!("/store/{store}/key"), height.try_into().unwrap());
        let request = abci_query::Request::new(Some(path), key, Some(height), false);
        let response = self.rpc.call(request).unwrap().response;
        assert!(response.code.is_ok(), "{}", response.log);
        response.value
    }

    pub fn balance(&self, address: &str) -> u128 {
        self.rpc.balance(address, DENOM).unwrap()
    }

    pub fn receipt(&self, hash: &str) -> Receipt {
        crate::wait_for(&format!("transaction {hash}"), || {
            self.rpc.receipt(hash).unwrap()
        })
    }

    /// The fees of everything that an account has sent, failures included, read from the signed
    /// transactions in the chain's blocks.
    pub fn fees_paid(&self, address: &str) -> u128 {
        // The index trails the blocks; the account's sequence says how many there are to find.
        let sent = self.rpc.account(address).unwrap().sequence;
        let transactions = crate::wait_for(&format!("{sent} transactions of {address}"), || {
            Some(self.transactions(address)).filter(|found| found.len() as u64 >= sent)
        });
        let fees = transactions.iter().flat_map(|tx| &tx.auth_info.fee.amount);
        fees.map(|coin| coin.amount).sum()
    }

    fn transactions(&self, payer: &str) -> Vec<Tx> {
        let found = self.search(&Query::eq("tx.fee_payer", payer));
        Vec::from_iter(found.iter().map(|each| Tx::from_bytes(&each.tx).unwrap()))
    }

    /// Every transaction in the index that matches, oldest first.
    pub fn search(&self, query: &Query) -> Vec<tx::Response> {
        let mut found = Vec::new();
        for page in 1.. {
            let request =
                tx_search::Request::new(query.clone(), false, page, 100, Order::Ascending);
            let response = self.rpc.call(request).unwrap();
            found.extend(response.txs);
            if found.len() >= response.total_count as usize {
                break;
            }
        }
        found
    }
}
