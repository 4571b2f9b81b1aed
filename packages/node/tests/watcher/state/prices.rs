//! Conditions that read a RedStone price.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use lookout_condition::{Comparison, Condition, Reading, Redstone, Source, Term, Test};
use lookout_node::facts::Archive;
use lookout_node::watch::Concern;
use lookout_redstone::testing::{TestKey, payload};
use serde_json::json;

use super::scene::{FULL, Plan, Scene, floor};
use crate::gateway::{Gateway, package};

const PRICE: u128 = FULL / 2;
/// Header 991 is judged by the prices of 990 and 1000, which every node has at 1005. Five blocks of
/// notice may take ten seconds.
const ALERT: &str = "a:900 in 2";

/// Vault `a` holds less than the price of ETH.
pub fn under_the_price() -> Condition {
    let (mut condition, feed) = (floor("a"), "ETH".into());
    (condition.readings).push(Reading::new("price", Source::Redstone { feed }));
    condition.alert_if = Test::Compare {
        left: Term::Reading("held".into()),
        is: Comparison::Less,
        right: Term::Reading("price".into()),
    };
    condition
}

/// It takes two of the signers 1 to 3.
fn priced() -> Scene {
    let mut redstone = Redstone::new((1..=3).map(signer).collect(), 2);
    redstone.delay_seconds = 5;
    let mut plan = Plan::new().conditions(vec![under_the_price()]);
    plan.watch.redstone = Some(redstone);
    plan.build()
}

fn signer(key: u8) -> String {
    TestKey(key).signer().to_string()
}

/// `has` says whether it lists a signer's package of a second that has come.
fn gateway(scene: &Scene, has: impl Fn(u8, u64) -> bool + Send + 'static) -> Gateway {
    let clock = scene.endpoint.clone();
    Gateway::start(move |request| {
        let latest = clock.height().unwrap() / 10 * 10;
        let past = request.target.rsplit('/').next().unwrap().parse::<u64>();
        let second = past.map_or(latest, |ms| ms / 1000);
        let keys = (1..=3).filter(|key| second <= latest && has(*key, second));
        let packages = Vec::from_iter(keys.map(|key| package(key, second, &[("ETH", PRICE)])));
        ("200 OK", json!({"ETH": packages}).to_string())
    })
}

fn gateway_of(scene: &Scene, keys: RangeInclusive<u8>) -> Gateway {
    gateway(scene, move |key, _| keys.contains(&key))
}

fn watch(scene: &mut Scene, gateways: &[&Gateway]) {
    let urls = Vec::from_iter(gateways.iter().map(|it| &it.url));
    let keys = format!("url = {urls:?}, interval_ms = 20, timeout_ms = 60000");
    (scene.net).watch(1, &format!("evidence = {{ source = 'redstone', {keys} }}"));
}

/// Until two whole rounds of requests have been made, each of which begins with the latest packages.
fn hear(scene: &mut Scene, gateway: &Gateway) {
    let rounds = || {
        (gateway
            .requests()
            .iter()
            .filter(|it| !it.target.contains("historical")))
        .count()
    };
    scene.net.step();
    let before = rounds();
    scene.net.step_until(|_| rounds() >= before + 3);
    scene.net.step();
}

/// With a breach under header 991 that the watcher is yet to start and find.
fn after_a_breach() -> Scene {
    let mut scene = priced();
    scene.dip("a");
    scene.skip_to(1017);
    scene
}

fn alerts(scene: &mut Scene) -> Vec<String> {
    scene.run_to(1021);
    scene.alerts()
}

#[test]
fn a_breach_is_proven_once_the_package_after_it_is_out() {
    let mut scene = priced();
    let gateway = gateway_of(&scene, 1..=3);
    watch(&mut scene, &[&gateway]);
    scene.dip("a");
    scene.run_to(1000);
    hear(&mut scene, &gateway);
    scene.assert_healthy();
    assert_eq!(alerts(&mut scene), [ALERT]);
}

#[test]
fn a_scan_back_asks_for_past_packages() {
    let mut scene = after_a_breach();
    let gateway = gateway_of(&scene, 1..=3);
    watch(&mut scene, &[&gateway]);
    hear(&mut scene, &gateway);
    scene.assert_healthy();
    assert_eq!(alerts(&mut scene), [ALERT]);
}

#[test]
fn a_late_package_is_unhealthy_until_it_comes_and_then_proves_the_breach() {
    let (mut scene, is_out) = (after_a_breach(), Arc::new(AtomicBool::new(false)));
    let shared = Arc::clone(&is_out);
    let gateway = gateway(&scene, move |key, second| {
        key == 1 || second != 1000 || shared.load(Relaxed)
    });
    watch(&mut scene, &[&gateway]);
    hear(&mut scene, &gateway);
    scene.expect_problem(Concern::Conditions, "packages of 1000000 ms are missing");
    is_out.store(true, Relaxed);
    scene.await_health();
    assert_eq!(alerts(&mut scene), [ALERT]);
}

#[test]
fn a_missing_signer_is_named_and_the_others_prove_a_breach_if_they_are_enough() {
    for (keys, expected) in [(1..=2, vec![ALERT]), (1..=1, vec![])] {
        let mut scene = after_a_breach();
        let gateway = gateway_of(&scene, keys);
        watch(&mut scene, &[&gateway]);
        hear(&mut scene, &gateway);
        scene.expect_problem(Concern::Conditions, &signer(3));
        assert_eq!(alerts(&mut scene), expected);
    }
}

#[test]
fn gateways_with_different_signers_prove_together_what_none_could_alone() {
    let mut scene = after_a_breach();
    let gateways = [1, 2, 3].map(|key| gateway_of(&scene, key..=key));
    watch(&mut scene, &gateways.each_ref());
    gateways.iter().for_each(|it| hear(&mut scene, it));
    scene.assert_healthy();
    assert_eq!(alerts(&mut scene), [ALERT]);
}

#[test]
fn a_url_gives_prices_too_though_none_of_the_past() {
    let mut scene = priced();
    let clock = scene.endpoint.clone();
    let server = Gateway::start(move |_| {
        let ms = clock.height().unwrap() / 10 * 10_000;
        let packages = [1, 2, 3].map(|key| TestKey(key).package(ms, &[("ETH", PRICE.into())]));
        ("200 OK", hex::encode(payload(&packages)))
    });
    let keys = format!("url = '{}', encoding = 'hex', interval_ms = 20", server.url);
    (scene.net).watch(
        1,
        &format!("evidence = {{ source = 'url', timeout_ms = 60000, {keys} }}"),
    );
    hear(&mut scene, &server);
    scene.expect_problem(Concern::Conditions, "packages of 980000 ms are missing");
    scene.dip("a");
    scene.run_to(1000);
    hear(&mut scene, &server);
    assert_eq!(alerts(&mut scene), [ALERT]);
}

#[test]
fn a_price_with_the_source_chain_is_unhealthy() {
    let mut scene = priced();
    scene.watch(1);
    scene.expect_problem(Concern::Conditions, "use the source \"redstone\"");
}
