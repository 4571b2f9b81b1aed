//! The `redstone` source. Reports that prove something bear the embedded chain's time, and reports
//! that are fresh bear this machine's.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::sync::mpsc;
use std::time::{Duration, Instant, UNIX_EPOCH};

use lookout_node::config::Settings;
use lookout_node::watch::Concern;
use lookout_tests::{Protocol, node};
use serde_json::{Value, json};

use crate::feeds::{LOW_EDGE, PRICE, REPORTED, priced};
use crate::gateway::{Gateway, Reply, package, quotes};
use crate::net::Net;

const KEY: &str = "the-nodes-api-key";
const WRONG: u128 = PRICE / 2;
const ALL_FEEDS: &str = "/v2/data-packages/latest/redstone-primary-prod";
const ONE_FEED: &str =
    "/v2/data-packages/latest-by-data-feeds/redstone-primary-prod?dataFeedIds=ETH";

fn source(keys: &str) -> String {
    format!("evidence = {{ source = 'redstone', interval_ms = 20, {keys} }}")
}

fn watching(keys: &str) -> Net {
    let (mut net, _) = priced(Protocol::Lockstep, 1);
    net.watch(1, &source(keys));
    net
}

fn now() -> u64 {
    UNIX_EPOCH.elapsed().unwrap().as_secs()
}

fn ok(reply: Value) -> Reply {
    ("200 OK", reply.to_string())
}

fn fresh() -> Reply {
    ok(json!({"ETH": quotes(now(), &[PRICE; 5])}))
}

/// A request is over when the next one comes.
fn hear(net: &mut Net, gateway: &Gateway) {
    let before = gateway.requests().len();
    net.step_until(|_| gateway.requests().len() >= before + 2);
    net.step();
}

fn problem(net: &mut Net) -> String {
    net.step_until(|net| net.problem(1, Concern::Evidence).is_some());
    net.problem(1, Concern::Evidence).unwrap()
}

fn alerted_rounds(net: &mut Net) -> Vec<u64> {
    net.run_to(1, 0);
    net.suite().alerted_rounds()
}

#[test]
fn a_wrong_feed_is_proven_from_a_gateway_that_takes_a_key() {
    for (prices, rounds) in [(LOW_EDGE, vec![0]), ([PRICE; 5], vec![])] {
        let gateway = Gateway::listing(json!({"ETH": quotes(REPORTED, &prices)}));
        let mut net = watching(&format!("url = '{}', api_key = '{KEY}'", gateway.url));
        hear(&mut net, &gateway);
        assert_eq!(alerted_rounds(&mut net), rounds);
        let request = &gateway.requests()[0];
        assert_eq!(request.target, ONE_FEED);
        assert_eq!(request.key.as_deref(), Some(KEY));
    }
}

#[test]
fn a_wrong_feed_is_proven_from_megabytes_of_other_feeds_junk_and_a_bundle() {
    let mut own = quotes(REPORTED, &[WRONG; 2]);
    own.insert(0, json!({"dataPoints": 7}));
    own.insert(1, package(1, REPORTED, &[("BTC", 1)]));
    own.push(package(9, REPORTED + 1, &[("ETH", PRICE)]));
    let bundle = |key| package(key, REPORTED, &[("BTC", 1), ("ETH", WRONG)]);
    let mut reply = json!({"ETH": own, "___ALL_FEEDS___": [bundle(2), bundle(3)]});
    let foreign = Value::from(vec![package(1, REPORTED, &[("BTC", 1)]); 5]);
    (0..1500).for_each(|number| reply[format!("COIN{number}")] = foreign.clone());
    let gateway = Gateway::listing(reply);
    let mut net = watching(&format!("url = '{}', timeout_ms = 60000", gateway.url));
    hear(&mut net, &gateway);
    assert_eq!(alerted_rounds(&mut net), [0]);
    let request = &gateway.requests()[0];
    assert_eq!((request.target.as_str(), &request.key), (ALL_FEEDS, &None));
}

#[test]
fn gateways_pool_their_signers_and_a_silent_one_delays_no_other() {
    let (release, released) = mpsc::channel::<()>();
    let silent = Gateway::start(move |_| ("503 Busy", format!("{:?}", released.recv())));
    let all = quotes(REPORTED, &[WRONG; 3]);
    let [one, two] = [&all[..1], &all[1..]].map(|some| Gateway::listing(json!({"ETH": some})));
    let urls = [&silent.url, &one.url, &two.url];
    let mut net = watching(&format!("url = {urls:?}, timeout_ms = 600000"));
    hear(&mut net, &one);
    hear(&mut net, &two);
    let rounds = alerted_rounds(&mut net);
    drop(release);
    assert_eq!(rounds, [0]);
}

#[test]
fn one_working_gateway_is_healthy_and_none_names_them_all() {
    let broken = || Gateway::start(|_| ("500 Oops", String::new()));
    let (first, second, sound) = (broken(), broken(), Gateway::start(|_| fresh()));
    let mut net = watching(&format!("url = {:?}", [&first.url, &sound.url]));
    hear(&mut net, &first);
    hear(&mut net, &sound);
    assert!(net.watchers[&1].health().report().healthy);

    let problem = problem(&mut watching(&format!(
        "url = {:?}",
        [&first.url, &second.url]
    )));
    for url in [first.url, second.url] {
        let expected = format!("{url}: HTTP status 500");
        assert!(problem.contains(&expected), "{problem}");
    }
}

#[test]
fn a_gateway_that_is_of_no_use_says_why_and_never_shows_the_key() {
    let keyed = format!(", api_key = '{KEY}'");
    let listing = |packages: Vec<Value>| ok(json!({"ETH": packages}));
    let aged = |seconds| listing(quotes(now() - seconds, &[PRICE; 5]));
    let stranger = package(9, now(), &[("ETH", PRICE)]);
    let echo = json!({"timestampMilliseconds": KEY});
    for (reply, keys, complaint) in [
        (
            ("401 No", KEY.into()),
            &*keyed,
            "401: it refuses the API key",
        ),
        (("403 No", String::new()), "", "403: it needs an API key"),
        (("404 No", String::new()), "", "check `url`"),
        (("200 OK", KEY.into()), &keyed, "not a JSON object"),
        (
            ("200 OK\r\ncontent-length: 99000000", "{".into()),
            "",
            "larger than",
        ),
        (ok(json!({"BTC": []})), "", "no package of the feed ETH"),
        (
            listing(vec![echo]),
            &keyed,
            "not the JSON of a signed package",
        ),
        (listing(vec![stranger]), "", "trusted signer"),
        (aged(61), "", "are stale"),
        (aged(11), ", stall_seconds = 10", "over 10 seconds"),
        (aged(301), ", stall_seconds = 900", "over 300 seconds"),
    ] {
        let gateway = Gateway::start(move |_| reply.clone());
        let problem = problem(&mut watching(&format!("url = '{}'{keys}", gateway.url)));
        assert!(problem.contains(complaint), "{complaint}: {problem}");
        assert!(!problem.contains(KEY), "{problem}");
    }
}

#[test]
fn a_key_file_is_read_again_when_the_key_is_refused() {
    let gateway = Gateway::start(|request| match request.key.as_deref() {
        Some(KEY) => fresh(),
        _ => ("403 No", String::new()),
    });
    let (mut net, _) = priced(Protocol::Lockstep, 1);
    let file = net.home.path().join("api.key");
    fs::write(&file, "expired").unwrap();
    fs::set_permissions(&file, Permissions::from_mode(0o600)).unwrap();
    let keys = format!("url = '{}', api_key.file = 'api.key'", gateway.url);
    net.watch(1, &source(&keys));
    assert!(problem(&mut net).contains("refuses the API key"));
    fs::write(&file, format!("{KEY}\n")).unwrap();
    net.step_until(|net| net.watchers[&1].health().report().healthy);
}

#[test]
fn a_gateway_is_left_alone_for_as_long_as_it_asks() {
    let gateway = Gateway::start(|_| ("429 Slow\r\nretry-after: 1", String::new()));
    let start = Instant::now();
    let mut net = watching(&format!("url = '{}'", gateway.url));
    assert!(problem(&mut net).contains("raise `interval_ms`"));
    net.step_until(|_| gateway.requests().len() >= 3);
    assert!(start.elapsed() >= Duration::from_secs(2));
}

#[test]
fn the_path_follows_the_url_the_service_and_what_the_gateway_has() {
    let whole = "/data-packages/latest/mine";
    let mirrored = "/mirror/v2/data-packages/latest/mine?t=1";
    for (path, keys, expected) in [
        ("", ", api_key = 'k'", vec![ONE_FEED, ALL_FEEDS, ALL_FEEDS]),
        ("/mirror/?t=1", ", data_service = 'mine'", vec![mirrored]),
        (whole, ", api_key = 'k'", vec![whole]),
    ] {
        let gateway = Gateway::start(|request| match request.target.contains("/latest/") {
            true => fresh(),
            false => ("404 No", String::new()),
        });
        let mut net = watching(&format!("url = '{}{path}'{keys}", gateway.url));
        net.step_until(|_| gateway.requests().len() >= expected.len());
        let targets = Vec::from_iter(gateway.requests().into_iter().map(|it| it.target));
        assert_eq!(targets[..expected.len()], expected);
    }
}

#[test]
fn another_validator_needs_a_feed_and_gets_the_packages_of_one_timestamp() {
    let packages = [quotes(now() + 9, &[1; 2]), quotes(now(), &[1; 3])].concat();
    let gateway = Gateway::listing(json!({"ETH": packages}));
    let url = format!("url = '{}'", gateway.url);
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    let error = net.try_watch(1, node(1), &source(&url)).unwrap_err();
    assert!(error.to_string().contains("set `feed`"), "{error}");
    net.watch(1, &source(&format!("{url}, feed = 'ETH'")));
    // Three packages of 142 bytes and the payload's own 14, which this contract has no room for.
    assert!(problem(&mut net).contains("has 440 bytes"));
}

#[test]
fn a_feed_that_the_validator_does_not_take_is_refused_at_the_start() {
    let gateway = Gateway::start(|_| fresh());
    let (mut net, _) = priced(Protocol::Lockstep, 1);
    let settings = source(&format!("url = '{}', feed = 'BTC'", gateway.url));
    let error = net.try_watch(1, node(1), &settings).unwrap_err();
    assert!(error.to_string().contains("reports of ETH"), "{error}");
}

#[test]
fn keys_are_hidden_and_their_variables_are_secret() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("lookout.toml");
    let chain = "id = 'a', rpc = ['http://127.0.0.1'], prefix = 'wasm', gas_price = '1stake'";
    let own = "{ url = 'http://127.0.0.1:2', headers = { X-Api-Key = { env = 'OWN' } } }";
    let both = format!("url = ['http://127.0.0.1:1', {own}], api_key.env = 'SHARED'");
    for (keys, variables) in [
        (format!("api_key = '{KEY}'"), vec![]),
        (both, vec!["SHARED", "OWN"]),
    ] {
        let text = format!("chain = {{ {chain} }}\n[watch]\n{}", source(&keys));
        fs::write(&path, text).unwrap();
        let settings = Settings::load(&path).unwrap();
        assert_eq!(settings.secret_variables(), variables);
        assert!(!format!("{settings:?}").contains(KEY));
    }
}
