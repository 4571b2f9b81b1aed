//! The economics that `plan` shows, against figures worked by hand.

use serde_json::{Value, json};

use crate::folder::Folder;

/// An epoch is a day, and a round an hour. A check-in's fee is 3,003, a ballot's 2,300 and an alert's 5,000.
const DAILY: &str = "plan --nodes 10 --penalty 10000000 --bounty 1000000 --stake 50000000 \
    --epoch-blocks 86400 --period-blocks 3600 --gas-price 0.01uatom --incidents 10";

fn economics(line: &str) -> Value {
    Folder::new().json(line)["economics"].take()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    let found = found.as_f64().unwrap();
    assert!((found - expected).abs() < 1e-6, "{found}");
}

fn sums(earnings: &Value) -> [&str; 3] {
    ["bounties", "fees", "income"].map(|key| earnings[key].as_str().unwrap())
}

#[test]
fn a_year_of_daily_wages_adds_up_for_both_sides() {
    let year = economics(&format!("{DAILY} --wage 60000"));
    assert_eq!(year["wages"], "21900000");
    let operator = json!({"wages": "219000000", "bounties": "10000000", "total": "229000000"});
    assert_eq!(year["operator"], operator);

    // Fifty fees are three wages, so there are 365 check-ins and a third as many collections: 1,461,460.
    let lockstep = &year["node"]["lockstep"];
    assert_eq!(sums(lockstep), ["1000000", "1511460", "21388540"]);
    assert_near(&lockstep["return_on_stake"], 0.4277708);
    // Each of ten misses costs 10,000,000 + 100,000 - 5,000.
    assert_near(&lockstep["break_even_miss_rate"], 0.2118726);

    // It is first in one incident of the ten.
    let sequential = &year["node"]["sequential"];
    assert_eq!(sums(sequential), ["1000000", "1466460", "21433540"]);
    assert_near(&sequential["break_even_miss_rate"], 1.0);

    // 17,520 ballots cost 40,296,000.
    let ballots = &year["node"]["commit-reveal"];
    assert_eq!(sums(ballots), ["1000000", "41757460", "-18857460"]);
    assert_near(&ballots["break_even_miss_rate"], 0.0);
}

#[test]
fn without_a_payroll_a_node_has_only_its_share_of_the_bounties() {
    let year = economics(&format!("{DAILY} --running-cost 450000"));
    let lockstep = &year["node"]["lockstep"];
    assert_eq!(sums(lockstep), ["1000000", "50000", "500000"]);
    assert_near(&lockstep["return_on_stake"], 0.01);
    assert_near(&lockstep["break_even_miss_rate"], 0.004953);
}

#[test]
fn a_wage_below_the_fee_is_a_loss_and_waits_for_up_to_sixteen_epochs() {
    // 365 × 17/16 × 3,003 = 1,164,601, and ten alerts.
    let year = economics(&format!("{DAILY} --wage 7"));
    assert_eq!(sums(&year["node"]["lockstep"])[1..], ["1214601", "-212046"]);
    // Seven of these cover the fee: 365 × 8/7 × 3,003 = 1,252,680.
    let year = economics(&format!("{DAILY} --wage 500"));
    assert_eq!(year["node"]["lockstep"]["fees"], "1302680");
}

#[test]
fn a_gas_price_may_have_an_exponent_before_its_denomination() {
    for (text, price) in [
        ("1.6e8inj", 1.6e8),
        ("1e9inj", 1e9),
        ("25e-3uatom", 0.025),
        ("5eth", 5.0),
    ] {
        let year = economics(&format!("plan --nodes 3 --penalty 100 --gas-price {text}"));
        assert_near(&year["assumptions"]["gas_price"], price);
    }
}

#[test]
fn the_text_says_what_is_left_out_and_shows_large_sums_without_noise() {
    let line = "plan --nodes 20 --penalty 1e18 --wage 2e16 --block-time-ms 600";
    let text = String::from_utf8(Folder::new().run(line).stdout).unwrap();
    let words = Vec::from_iter(text.split_whitespace()).join(" ");
    // 31,536,000 s / 30,000 s = 1,051.2 epochs, on a stake of two penalties.
    for part in [
        "lockstep 21024000000000000000 0 0 21024000000000000000 1051.2% 100.0%",
        "Fees are left out",
        "yearly cost is 420480000000000000000",
    ] {
        assert!(words.contains(part), "no {part:?} in {words}");
    }
}

#[test]
fn a_node_risks_no_penalty_alone_or_without_incidents() {
    for line in ["--nodes 1", "--nodes 5 --incidents 0"] {
        let year = economics(&format!("plan --penalty 1e9 --wage 1 {line}"));
        assert_near(&year["node"]["lockstep"]["break_even_miss_rate"], 1.0);
    }
}

#[test]
fn assumptions_that_make_no_sense_are_refused() {
    for (flags, complaint) in [
        ("--stake 99", "must cover the penalty of 100"),
        ("--epoch-blocks 0", "from 1 to"),
        ("--block-time-ms 5000000000", "from 1 to"),
        ("--incidents -1", "0 or more"),
        ("--incidents NaN", "0 or more"),
        ("--gas-price inf", "such as 160000000inj"),
        ("--gas-price 0.1INJ", "base denomination"),
    ] {
        Folder::new().assert_refused(
            &format!("plan --nodes 3 --penalty 100 {flags}"),
            &[complaint],
        );
    }
    Folder::new().assert_refused("plan --nodes 3 --gain 100 --wage 1", &["--penalty"]);
}
