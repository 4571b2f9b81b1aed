//! Reports sent to the lockstep contract, over the demo feed.

use cosmwasm_std::{Addr, StdResult, Timestamp, coins};
use cw_multi_test::{App, ContractWrapper, Executor};
use lookout_api::response::NodeResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_demo_feed::contract as feed;
use lookout_lockstep::contract as lockstep;
use lookout_price_deviation::contract as validator;
use lookout_price_deviation::msg::InstantiateMsg;
use serde_json::{Value, json};

use crate::suite::{report, terms};

const DENOM: &str = "ucoin";

/// Three nodes with stakes of 300 and a penalty of 100. A block takes a second. A round has 20, of
/// which 3 take alerts, and the notice is 5.
struct Deployment {
    app: App,
    operator: Addr,
    nodes: [Addr; 3],
    feed: Addr,
    protocol: Addr,
}

impl Deployment {
    /// The feed is updated at `seconds`, and round 0 has just opened 60 seconds later.
    fn new(terms: InstantiateMsg, seconds: u64, price: &str) -> Self {
        let mut app = App::default();
        app.update_block(|block| {
            (block.height, block.time) = (40, Timestamp::from_seconds(seconds))
        });
        let operator = app.api().addr_make("operator");
        let nodes = ["a", "b", "c"].map(|name| app.api().addr_make(name));
        let mut deploy = |code, msg: Value| {
            let code = app.store_code(code);
            app.instantiate_contract(code, operator.clone(), &msg, &[], "test", None)
                .unwrap()
        };
        let code = ContractWrapper::new(feed::execute, feed::instantiate, feed::query);
        let feed = deploy(Box::new(code), json!({"price": price}));
        let mut terms = json!(terms);
        terms["feed"]["band"]["address"] = json!(feed);
        let code =
            ContractWrapper::new(validator::execute, validator::instantiate, validator::query);
        let params = json!({
            "denom": DENOM, "penalty": "100", "validator": deploy(Box::new(code), terms), "max_nodes": 3,
            "unbonding_rounds": 1, "notice_blocks": 5, "max_block_time_ms": 1000,
        });
        let rules = json!({"period_blocks": 20, "window_blocks": 3});
        let code = ContractWrapper::new(lockstep::execute, lockstep::instantiate, lockstep::query);
        let protocol = deploy(
            Box::new(code),
            json!({"start_height": 100, "params": params, "rules": rules}),
        );
        let stake = coins(300, DENOM);
        for node in &nodes {
            app.init_modules(|router, _, storage| {
                router.bank.init_balance(storage, node, stake.clone())
            })
            .unwrap();
            app.execute_contract(
                node.clone(),
                protocol.clone(),
                &ExecuteMsg::Stake {},
                &stake,
            )
            .unwrap();
        }
        let mut deployment = Self {
            app,
            operator,
            nodes,
            feed,
            protocol,
        };
        deployment.wait(60);
        deployment
    }

    fn wait(&mut self, blocks: u64) {
        self.app.update_block(|block| {
            block.height += blocks;
            block.time = block.time.plus_seconds(blocks);
        });
    }

    fn set_price(&mut self, price: &str) {
        let msg = json!({"set_price": {"price": price}});
        self.app
            .execute_contract(self.operator.clone(), self.feed.clone(), &msg, &[])
            .unwrap();
    }

    fn alert(&mut self, node: usize, evidence: &[u8]) -> StdResult<()> {
        let msg = ExecuteMsg::Alert {
            node: None,
            evidence: evidence.into(),
            vrf_proof: None,
        };
        self.app
            .execute_contract(self.nodes[node].clone(), self.protocol.clone(), &msg, &[])
            .map(drop)
    }

    #[track_caller]
    fn assert_no_alert(&mut self, evidence: &[u8], words: &str) {
        let error = self.alert(0, evidence).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }

    /// Each node's stake and rewards together, a round later.
    fn holdings_next_round(&mut self) -> [u128; 3] {
        self.wait(20);
        self.nodes.each_ref().map(|node| {
            let msg = QueryMsg::Node {
                address: node.into(),
            };
            let answer: NodeResponse = self
                .app
                .wrap()
                .query_wasm_smart(&self.protocol, &msg)
                .unwrap();
            answer
                .node
                .map(|node| node.stake + node.rewards)
                .unwrap()
                .u128()
        })
    }
}

#[test]
fn a_correction_in_mid_window_does_not_slash_the_second_alerter() {
    let mut deployment = Deployment::new(terms(), 1_000, "10000");
    deployment.alert(0, &report(1_040, &[5_000; 3])).unwrap();
    deployment.set_price("5000");
    deployment.wait(1);
    deployment.alert(1, &report(1_050, &[5_001; 4])).unwrap();
    assert_eq!(deployment.holdings_next_round(), [350, 350, 200]);
}

#[test]
fn a_wrong_update_pays_once_and_only_after_notice() {
    let mut deployment = Deployment::new(terms(), 1_000, "10000");
    let just_made = report(1_056, &[5_000; 3]);
    deployment.assert_no_alert(&just_made, "deviation:1000:");
    assert_eq!(deployment.holdings_next_round(), [300; 3]);
    deployment.alert(0, &just_made).unwrap();
    assert_eq!(deployment.holdings_next_round(), [500, 200, 200]);
    deployment.assert_no_alert(&report(1_090, &[4_000; 3]), "round 1");
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn genuine_vectors_raise_an_alert_against_a_wrong_feed_and_none_against_a_right_one() {
    let read = |name| {
        let folder = std::env::var("LOOKOUT_VECTORS").unwrap();
        std::fs::read_to_string(format!("{folder}/redstone/{name}")).unwrap()
    };
    let expected: Value = serde_json::from_str(&read("expected.json")).unwrap();
    let all_five = expected["BTC_PRIMARY_5sig.hex"].as_array().unwrap().iter();
    let signers: Vec<String> = all_five
        .map(|point| point["signer"].as_str().unwrap().into())
        .collect();
    for (name, feed, reported, right, wrong) in [
        (
            "BTC_PRIMARY_5sig.hex",
            "BTC",
            1_744_829_680,
            "83962",
            "85000",
        ),
        (
            "ETH_BTC_PRIMARY_3sig.hex",
            "ETH",
            1_744_829_560,
            "1565",
            "1540",
        ),
    ] {
        let evidence = cosmwasm_std::from_hex(read(name).trim()).unwrap();
        let terms = InstantiateMsg {
            report_feed: feed.into(),
            report_decimals: 8,
            signers: signers.clone(),
            ..terms()
        };
        let mut healthy = Deployment::new(terms.clone(), reported - 30, right);
        healthy.assert_no_alert(&evidence, "within 100 basis points");
        assert_eq!(healthy.holdings_next_round(), [300; 3]);
        let mut faulty = Deployment::new(terms, reported - 30, wrong);
        faulty.alert(0, &evidence).unwrap();
        assert_eq!(faulty.holdings_next_round(), [500, 200, 200]);
    }
}
