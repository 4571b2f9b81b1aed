//! An embedded chain's bank and contracts, under the keys that a Cosmos SDK chain gives them.

use std::collections::BTreeMap;

use cosmwasm_std::testing::MockApi;
use cosmwasm_std::{Addr, Api, Coin, Order, Uint256, from_json};
use cw_multi_test::{App, ContractData};
use lookout_light::mock::{Entries, Stores};
use serde::de::DeserializeOwned;

/// The `bank` and `wasm` stores as they stand.
pub fn stores_of(app: &App) -> Stores {
    [("bank".into(), bank(app)), ("wasm".into(), wasm(app))].into()
}

pub fn balance_key(holder: &Addr, denom: &str) -> Vec<u8> {
    let holder = raw(holder);
    [&[0x02, holder.len() as u8], &holder[..], denom.as_bytes()].concat()
}

/// Of what a contract stores under `key`.
pub fn contract_key(contract: &Addr, key: &[u8]) -> Vec<u8> {
    [&[0x03], &raw(contract)[..], key].concat()
}

/// A chain keeps no balance of zero.
fn bank(app: &App) -> Entries {
    let (mut entries, mut supplies) = (Entries::new(), BTreeMap::<String, Uint256>::new());
    for (holder, coins) in by_address::<Vec<Coin>>(app, b"bank", b"balances") {
        for Coin { denom, amount } in coins.into_iter().filter(|it| !it.amount.is_zero()) {
            entries.insert(balance_key(&holder, &denom), amount.to_string().into());
            *supplies.entry(denom).or_default() += amount;
        }
    }
    for (denom, supply) in supplies {
        let key = [&[0x00], denom.as_bytes()].concat();
        entries.insert(key, supply.to_string().into());
    }
    entries
}

fn wasm(app: &App) -> Entries {
    let mut entries = Entries::new();
    for (contract, data) in by_address(app, b"wasm", b"contracts") {
        entries.insert([&[0x02], &raw(&contract)[..]].concat(), info(data));
        for (key, value) in app.dump_wasm_raw(&contract) {
            entries.insert(contract_key(&contract, &key), value);
        }
    }
    entries
}

/// The first fields of wasmd's `ContractInfo`.
#[derive(prost::Message)]
struct ContractInfo {
    #[prost(uint64, tag = "1")]
    code_id: u64,
    #[prost(string, tag = "2")]
    creator: String,
    #[prost(string, tag = "3")]
    admin: String,
    #[prost(string, tag = "4")]
    label: String,
}

fn info(data: ContractData) -> Vec<u8> {
    prost::Message::encode_to_vec(&ContractInfo {
        code_id: data.code_id,
        creator: data.creator.into(),
        admin: data.admin.map(String::from).unwrap_or_default(),
        label: data.label,
    })
}

/// cw-multi-test has no query that lists holders or contracts, so this reads its own maps.
fn by_address<T: DeserializeOwned>(app: &App, module: &[u8], map: &[u8]) -> Vec<(Addr, T)> {
    let storage = app.prefixed_multilevel_storage(&[module, map]);
    let entry = |(key, value): (Vec<u8>, Vec<u8>)| {
        let address = Addr::unchecked(String::from_utf8(key).unwrap());
        (address, from_json(value).unwrap())
    };
    Vec::from_iter(storage.range(None, None, Order::Ascending).map(entry))
}

fn raw(address: &Addr) -> Vec<u8> {
    let canonical = MockApi::default().addr_canonicalize(address.as_str());
    canonical.unwrap().into()
}
