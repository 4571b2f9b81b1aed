//! What an endpoint tells of its chain. A chain may lack any of these queries.

use std::thread;

use anyhow::Result;
use cosmwasm_std::Decimal;
use lookout_node::chain::Rpc;
use lookout_node::config::{GasPrice, HttpUrl, WatchedChain};
use lookout_node::cosmrs::proto::cosmos::auth::v1beta1 as auth;
use lookout_node::cosmrs::proto::cosmos::base::node::v1beta1 as node;
use lookout_node::cosmrs::proto::cosmos::base::reflection::v1beta1 as reflection;
use lookout_node::cosmrs::proto::cosmos::staking::v1beta1 as staking;
use lookout_node::tendermint_rpc::endpoint::abci_query;
use prost::Message;

/// Of the fee market that Osmosis and Injective share.
#[derive(Message)]
struct BaseFee {
    /// Times 10^18.
    #[prost(string, tag = "1")]
    atomics: String,
}

/// The chain that each endpoint says it is on. They are asked at once, as some may never answer.
pub fn call_roll(urls: &[HttpUrl]) -> Vec<Result<WatchedChain>> {
    thread::scope(|scope| {
        let calls = urls
            .chunks(1)
            .map(|url| scope.spawn(|| WatchedChain::at(url)));
        let answers = Vec::from_iter(calls).into_iter().map(|call| call.join());
        Vec::from_iter(answers.map(|answer| Ok(answer.expect("a request does not panic")?)))
    })
}

pub fn prefix(rpc: &Rpc) -> Option<String> {
    let reply: auth::Bech32PrefixResponse =
        ask(rpc, "/cosmos.auth.v1beta1.Query/Bech32Prefix", ())?;
    Some(reply.bech32_prefix)
}

/// The least that the endpoint and the fee market take. Prices in the staking coin come first.
pub fn gas_prices(rpc: &Rpc) -> Vec<GasPrice> {
    let config: node::ConfigResponse =
        ask(rpc, "/cosmos.base.node.v1beta1.Service/Config", ()).unwrap_or_default();
    let minimums = config.minimum_gas_price.split(',');
    let mut prices: Vec<GasPrice> = minimums.filter_map(|it| it.parse().ok()).collect();
    if let Some(denom) = staking_denom(rpc) {
        prices.extend(base_fee(rpc, &denom));
        prices.sort_by_key(|price| price.denom() != denom);
    }
    prices
}

fn staking_denom(rpc: &Rpc) -> Option<String> {
    let reply: staking::QueryParamsResponse = ask(rpc, "/cosmos.staking.v1beta1.Query/Params", ())?;
    Some(reply.params?.bond_denom)
}

fn base_fee(rpc: &Rpc, denom: &str) -> Option<GasPrice> {
    let fee: BaseFee = ask(rpc, "/osmosis.txfees.v1beta1.Query/GetEipBaseFee", ())?;
    let price = Decimal::new(fee.atomics.parse().ok()?);
    format!("{price}{denom}").parse().ok()
}

/// The type URLs of the public keys that the chain knows.
pub fn public_key_types(rpc: &Rpc) -> Option<Vec<String>> {
    let path = "/cosmos.base.reflection.v1beta1.ReflectionService/ListImplementations";
    let interface_name = "cosmos.crypto.PubKey".into();
    let request = reflection::ListImplementationsRequest { interface_name };
    let reply: reflection::ListImplementationsResponse = ask(rpc, path, request)?;
    Some(reply.implementation_message_names).filter(|names| !names.is_empty())
}

fn ask<R: Message + Default>(rpc: &Rpc, path: &str, request: impl Message) -> Option<R> {
    let request = abci_query::Request::new(Some(path.into()), request.encode_to_vec(), None, false);
    let reply = rpc.call(request).ok()?.response;
    reply.code.is_ok().then(|| R::decode(&*reply.value).ok())?
}
