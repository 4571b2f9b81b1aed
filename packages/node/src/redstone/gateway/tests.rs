use std::time::Duration;

use serde_json::{Value, json};

use super::Gateway;

#[allow(dead_code)]
#[path = "../../../tests/watcher/gateway.rs"]
mod mock;

const SECONDS: u64 = 1_700_000_010;
const THEN: u64 = SECONDS * 1000;
const FEEDS: &[&str] = &["ETH", "A/B"];

fn client(url: Value) -> Gateway {
    let url = serde_json::from_value(url).unwrap();
    Gateway::new(&url, "prod", Duration::from_secs(30))
}

fn keyed(url: &str) -> Gateway {
    client(json!({ "url": url, "headers": { "x-api-key": "secret" } }))
}

fn server() -> mock::Gateway {
    mock::Gateway::listing(json!({ "ETH": mock::quotes(SECONDS, &[7, 8, 9]) }))
}

fn targets(server: &mock::Gateway) -> Vec<String> {
    Vec::from_iter(server.requests().into_iter().map(|request| request.target))
}

#[test]
fn a_key_asks_for_the_past_of_the_wanted_feeds_alone() {
    let server = server();
    assert_eq!(keyed(&server.url).at(FEEDS, THEN).unwrap().own.len(), 3);
    assert_eq!(
        targets(&server),
        ["/v2/data-packages/historical-by-data-feeds/prod/1700000010000?dataFeedIds=ETH,A%2FB"]
    );
}

#[test]
fn without_a_key_the_past_of_every_feed_is_asked_for() {
    let server = server();
    let listing = client(json!(server.url)).at(FEEDS, THEN).unwrap();
    assert_eq!(listing.own.len(), 3);
    assert_eq!(
        targets(&server),
        ["/v2/data-packages/historical/prod/1700000010000"]
    );
}

#[test]
fn packages_of_another_time_are_left_out() {
    let dated = [SECONDS - 10, SECONDS, SECONDS + 10];
    let packages = dated.map(|seconds| mock::package(1, seconds, &[("ETH", 7)]));
    let server = mock::Gateway::listing(json!({ "ETH": packages, "___ALL_FEEDS___": packages }));
    let listing = client(json!(server.url)).at(FEEDS, THEN).unwrap();
    for packages in [listing.own, listing.bundled] {
        assert_eq!(
            Vec::from_iter(packages.iter().map(|it| it.timestamp_ms)),
            [THEN]
        );
    }
}

#[test]
fn a_named_route_gives_way_to_its_historical_twin_and_keeps_the_key() {
    for (latest, past) in [
        (
            "/data-packages/latest/mine",
            "/data-packages/historical/mine/1700000010000",
        ),
        (
            "/m/v2/data-packages/latest/mine/show-metadata?t=1",
            "/m/v2/data-packages/historical/mine/1700000010000/show-metadata?t=1",
        ),
        (
            "/v2/data-packages/latest-by-data-feeds/mine?dataFeedIds=ETH",
            "/v2/data-packages/historical-by-data-feeds/mine/1700000010000?dataFeedIds=ETH",
        ),
    ] {
        let server = server();
        keyed(&format!("{}{latest}", server.url))
            .at(FEEDS, THEN)
            .unwrap();
        assert_eq!(targets(&server), [past]);
        assert_eq!(server.requests()[0].key.as_deref(), Some("secret"));
    }
}

#[test]
fn a_named_route_without_a_twin_is_refused_unasked() {
    let server = server();
    for route in ["prices.json", "latest", "latest-ever/mine"] {
        let mut gateway = client(json!(format!("{}/data-packages/{route}", server.url)));
        let problem = gateway.at(FEEDS, THEN).err().unwrap();
        assert!(problem.contains("no past packages"), "{problem}");
    }
    assert!(server.requests().is_empty());
}

#[test]
fn a_gateway_without_history_is_named_as_such_after_both_routes() {
    let server = mock::Gateway::start(|_| ("404 Not Found", String::new()));
    let problem = keyed(&server.url).at(FEEDS, THEN).err().unwrap();
    assert!(problem.contains("keeps past packages"), "{problem}");
    assert_eq!(
        targets(&server)[1..],
        ["/v2/data-packages/historical/prod/1700000010000"]
    );
}
