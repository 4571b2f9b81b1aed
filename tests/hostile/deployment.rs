//! The contracts of one history.

use cosmwasm_std::{Addr, Empty, Uint128, coins};
use cw_multi_test::{BankSudo, Contract, ContractWrapper};
use fastrand::Rng;
use lookout_api::config::Rules;
use lookout_api::response::NodeResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_redstone::testing::TestKey;
use lookout_tests::{DENOM, Guardian, PENALTY, Target, WALLET, account, node, owner};
use serde_json::json;

use crate::chain::{Chain, Tx};
use crate::gas::Manner;
use crate::market::REPORT_FEED;
use crate::mocks::{self, Appetite};
use crate::terms::{BOUND_BPS, Condition, MAX_BLOCK_MS, SIGNERS, THRESHOLD, Terms, one_in, pick};

pub const BREAKER_GAS: u64 = 200_000;
/// With the breaker and the guardian, they are as many subscribers as there can be.
const BURNERS: usize = 6;
/// More than any limit.
const ENDLESS_GAS: u64 = 1_000_000_000;

macro_rules! code {
    ($krate:ident) => {{
        use $krate::contract;
        let code = ContractWrapper::new(contract::execute, contract::instantiate, contract::query);
        Box::new(code) as Box<dyn Contract<Empty>>
    }};
    ($krate:ident, $terms:ident) => {{
        use $krate::contract::{any, execute, instantiate, query, reply};
        let code: Box<dyn Contract<Empty>> = match $terms.can_hold_notices {
            true => {
                Box::new(ContractWrapper::new(any::execute, instantiate, query).with_reply(reply))
            }
            false => Box::new(ContractWrapper::new(execute, instantiate, query).with_reply(reply)),
        };
        code
    }};
}

pub struct Deployment {
    pub protocol: Addr,
    pub breaker: Addr,
    pub guardian: Addr,
    pub burners: Vec<Addr>,
    /// The first height of round 0.
    pub start: u64,
}

/// The owner of the breaker and the guardian, who is honest.
pub fn keeper() -> Addr {
    account("keeper")
}

impl Deployment {
    pub fn new(chain: &mut Chain, terms: &Terms, validator: &Addr, rng: &mut Rng) -> Self {
        let start = chain.height() + 10;
        let protocol = deploy_protocol(chain, terms, validator, start);
        let breaker = json!({ "owner": keeper(), "protocol": protocol });
        let breaker = chain.deploy(code!(lookout_circuit_breaker), &breaker);
        let guardian = deploy_guardian(chain, &protocol);
        let burner = |number| {
            let appetite = Appetite {
                gas: pick(rng, &[200_000, 900_000, ENDLESS_GAS, ENDLESS_GAS]),
                hides: pick(rng, &[true, true, true, false]),
                poses_for: one_in(rng, 3).then(|| protocol.clone()),
                aborts: terms.can_hold_notices && number % 3 == 1,
            };
            chain.deploy(mocks::burner(), &appetite)
        };
        let burners = (0..BURNERS).map(burner).collect();

        for holder in (1..=terms.nodes).map(node).chain([owner()]) {
            let mint = BankSudo::Mint {
                to_address: holder.into(),
                amount: coins(WALLET, DENOM),
            };
            chain.app.sudo(mint.into()).unwrap();
        }
        let founders = (1..=terms.nodes).filter(|number| Some(*number) != terms.latecomer);
        founders.for_each(|number| stake(chain, &protocol, number));
        let pool = coins(10 * PENALTY, DENOM);
        chain.force(&owner(), &protocol, &ExecuteMsg::Fund {}, &pool);
        Self {
            protocol,
            breaker,
            guardian,
            burners,
            start,
        }
    }

    /// A hostile party's message to the protocol.
    pub fn tx(&self, sender: Addr, msg: ExecuteMsg, manner: Manner) -> Tx {
        Tx {
            sender,
            contract: self.protocol.clone(),
            msg: json!(msg),
            manner,
            ticket: None,
        }
    }

    /// A node's stake, rewards and bank balance together. Fees are paid in another coin.
    pub fn wealth(&self, chain: &Chain, address: &Addr) -> u128 {
        let query = QueryMsg::Node {
            address: address.into(),
        };
        let NodeResponse { node } = chain.query(&self.protocol, &query);
        let held = node.map_or(0, |node| (node.stake + node.rewards).u128());
        let banked = chain.app.wrap().query_balance(address, DENOM).unwrap();
        held + Uint128::try_from(banked.amount).unwrap().u128()
    }
}

pub fn stake(chain: &mut Chain, protocol: &Addr, number: usize) {
    let funds = coins(100 * PENALTY, DENOM);
    chain.force(&node(number), protocol, &ExecuteMsg::Stake {}, &funds);
}

fn deploy_guardian(chain: &mut Chain, protocol: &Addr) -> Addr {
    let target = Target(chain.deploy(Target::code(), &Empty {}));
    let mut action = target.action("pause");
    action["gas_limit"] = 120_000.into();
    let msg = json!({ "owner": keeper(), "protocol": protocol, "actions": [action] });
    chain.deploy(Guardian::code(), &msg)
}

pub fn deploy_feed_validator(chain: &mut Chain, terms: &Terms, feed: &Addr) -> Addr {
    let quote = if terms.is_cross { "BTC" } else { "USD" };
    let feed = json!({ "band": { "address": feed, "base": "ETH", "quote": quote } });
    match terms.condition {
        Condition::Stale { max_age } => {
            let msg = json!({ "feed": feed, "max_age_seconds": max_age });
            chain.deploy(code!(lookout_stale_feed), &msg)
        }
        Condition::Deviation { max_report_age } => {
            let signers = (1..=SIGNERS).map(|key| TestKey(key).signer().to_string());
            let msg = json!({
                "feed": feed,
                "report_feed": REPORT_FEED,
                "signers": Vec::from_iter(signers),
                "threshold": THRESHOLD,
                "max_deviation_bps": BOUND_BPS,
                "max_report_age_seconds": max_report_age,
            });
            chain.deploy(code!(lookout_price_deviation), &msg)
        }
    }
}

fn deploy_protocol(chain: &mut Chain, terms: &Terms, validator: &Addr, start: u64) -> Addr {
    let (code, rules) = match &terms.rules {
        Rules::Lockstep(rules) => (code!(lookout_lockstep, terms), json!(rules)),
        Rules::Sequential(rules) => (code!(lookout_sequential, terms), json!(rules)),
        Rules::CommitReveal(rules) => (code!(lookout_commit_reveal, terms), json!(rules)),
    };
    let params = json!({
        "denom": DENOM,
        "penalty": PENALTY.to_string(),
        "bounty": terms.bounty.to_string(),
        "validator": validator,
        "max_nodes": terms.nodes,
        "unbonding_rounds": 2,
        "notice_blocks": terms.notice,
        "max_block_time_ms": MAX_BLOCK_MS,
    });
    let msg = json!({ "start_height": start, "params": params, "rules": rules });
    chain.deploy(code, &msg)
}
