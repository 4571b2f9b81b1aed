//! That the scenes which other tests rely on are what they claim to be. Were one of them not, a test
//! that expects no alert would pass for the wrong reason.

use std::time::Duration;

use lookout_chain_tests::{
    Gateway, Oracle, RESERVES, Staking, Token, chain, get, other_chain, wait_for,
};
use lookout_node::tendermint_rpc::endpoint::validators;
use prost::Message;
use serde_json::{Value, json};

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_brief_breach_shows_after_its_block_and_one_within_a_transaction_never_does() {
    let mut token = Token::new(chain());
    assert_eq!(chain().balance(&token.reserves), RESERVES);
    let breach = token.breach_for_one_block();
    let heights = [breach.height - 1, breach.height, breach.mended_at];
    assert_eq!(
        heights.map(|at| token.supply_after(at) / RESERVES),
        [1, 2, 1]
    );

    let height = token.breach_within_a_transaction();
    assert_eq!(token.supply_after(height), RESERVES);
}

#[derive(Message)]
struct PriceState {
    #[prost(string, tag = "1")]
    price: String,
    #[prost(int64, tag = "3")]
    timestamp: i64,
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_reposted_price_is_dated_anew_under_its_raw_key() {
    let oracle = Oracle::new("1500");
    let reposting = oracle.repost("2000.5");
    chain().wait_for_height(chain().height() + 20);
    let (oracle, posts) = reposting.stop();
    let [first, last] = [posts.first(), posts.last()].map(|height| {
        PriceState::decode(chain().raw("oracle", &oracle.key(), height).as_slice()).unwrap()
    });
    assert_eq!(last.price, "2000500000000000000000");
    assert!(first.timestamp < last.timestamp, "{posts:?}");
}

/// The powers of those who sign a block of the other chain, strongest first.
fn powers_at(height: u64) -> Vec<u64> {
    let request = validators::Request::new(Some(height.try_into().unwrap()), None, None);
    let set = other_chain().rpc.call(request).unwrap().validators;
    Vec::from_iter(set.iter().map(|validator| validator.power()))
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn staking_changes_the_set_at_the_height_that_it_names_on_two_chains() {
    assert_ne!(other_chain().id(), chain().id());
    Staking::set_powers([1000; 4]);
    let shifted = Staking::shift();
    assert_eq!(powers_at(shifted - 1), [1000; 4]);
    assert_eq!(powers_at(shifted), [1100, 1000, 1000, 1000]);

    let handed_over = Staking::hand_over();
    assert_eq!(powers_at(handed_over - 1).len(), 4);
    assert_eq!(powers_at(handed_over), [1000]);
    Staking::hand_over();
    assert_eq!(Staking::powers(), [0, 1000, 0, 0]);
    assert_eq!(powers_at(Staking::set_powers([1000; 4])), [1000; 4]);
}

#[test]
fn the_gateway_serves_a_timestamp_once_it_has_passed_and_never_changes_its_price() {
    let gateway = Gateway::start("ETH", Duration::from_secs(1), "2000.5");
    let address = gateway.url()["http://".len()..].parse().unwrap();
    let prices = |at: u64| {
        let (_, body) = get(address, &format!("/v2/data-packages/historical/prod/{at}"));
        let listing: Value = body.parse().unwrap();
        let price = |package: &Value| package["dataPoints"][0]["value"].clone();
        Some(Vec::from_iter(listing["ETH"].as_array()?.iter().map(price)))
    };
    let from = gateway.set_price("7");
    assert_eq!(prices(from + 3_600_000), None);
    assert_eq!(
        wait_for("the new price", || prices(from)),
        vec![json!(7); 5]
    );
    gateway.withhold(3);
    assert_eq!(prices(from - 1000), Some(vec![json!(2000.5); 4]));
}
