//! `lookout condition`, and what `deploy`, `status` and `stake` do with conditions.

mod deploying;
mod operating;

use std::fs;

use lookout_chain_tests::{Account, Outcome, RESERVES, Reply, Server, Token, chain};
use lookout_node::chain::Msg;
use lookout_node::http::Http;
use serde_json::{Value, json};

/// The design's condition, for this token.
fn unbacked(token: &Token) -> Value {
    json!({
        "name": "unbacked",
        "alert_if": "supply > reserves * 1.01",
        "read": {
            "supply": { "contract": token.address, "item": "token_info", "path": "total_supply" },
            "reserves": { "balance": token.reserves, "denom": "inj" },
        },
    })
}

/// Waits until the state after the latest block can be proven.
fn seal() {
    chain().wait_for_height(chain().height() + 1);
}

#[track_caller]
fn report(outcome: &Outcome, code: i32) -> Value {
    assert_eq!(outcome.code, Some(code), "{outcome:?}");
    serde_json::from_str(&outcome.stdout).unwrap()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no {words:?} in {text}");
}

/// The command must fail with these words, and cost nothing.
#[track_caller]
fn assert_refused(account: &Account, args: &[&str], words: &str) -> String {
    let before = chain().balance(&account.address);
    let outcome = account.attempt(args);
    assert_eq!(outcome.code, Some(1), "{outcome:?}");
    let (_, error) = outcome.stderr.rsplit_once("error: ").unwrap();
    assert_says(error, words);
    assert_eq!(chain().balance(&account.address), before);
    error.into()
}

/// The chain, as an endpoint shows it that has pruned the states before `oldest`.
fn pruned_before(oldest: u64) -> Server {
    Server::start(move |body| {
        let request: Value = serde_json::from_slice(&body).unwrap_or_default();
        let height = request["params"]["height"]
            .as_str()
            .and_then(|it| it.parse().ok());
        if request["params"]["prove"] == true && height < Some(oldest) {
            let log = "proof is unexpectedly empty; ensure height has not been pruned";
            let result = json!({ "response": { "code": 18, "log": log } });
            return Reply::Answer(200, json!({ "result": result }).to_string().into());
        }
        let (http, url) = (
            Http::new(chain().config().timeout()),
            &chain().config().rpc[0],
        );
        (http.post_json(url, &body, 1 << 24)).map_or(Reply::HangUp, |it| Reply::Answer(200, it))
    })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn keys_are_listed_with_lines_that_read_them() {
    let ([user], mut token) = (chain().accounts(), Token::new(chain()));
    let minted_at = token.mint(5);
    let keys = |more: &[&str]| {
        user.run(
            &[
                &["condition", "keys", &token.address, "--rpc", chain().url()],
                more,
            ]
            .concat(),
        )
    };
    let before = keys(&[
        "--prefix",
        "token",
        "--height",
        &(minted_at - 1).to_string(),
    ]);
    assert_says(
        before["entries"][0]["value"].as_str().unwrap(),
        &format!("\"{RESERVES}\""),
    );

    let entry = &keys(&["--prefix", "balance"])["entries"][0];
    let line = entry["read"].as_str().unwrap();
    assert_says(
        line,
        &format!(r#"map = "balance", key = "{}""#, token.minter.address()),
    );
    let file = format!(
        "[[conditions]]\nname = 'a'\nalert_if = 'x == {}'\n{line}",
        RESERVES + 5
    );
    fs::write(user.path("a.toml"), file).unwrap();
    seal();
    let eval = user.attempt(&["condition", "eval", "a.toml", "--rpc", chain().url()]);
    assert_eq!(eval.code, Some(3), "{eval:?}");
    assert_says(&eval.stdout, "a is true: x == 1000000000000000000005");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_large_map_is_paged_and_hides_no_item_and_no_value_steers_the_terminal() {
    let [user] = chain().accounts();
    let holder = |number| lookout_node::cosmrs::AccountId::new("inj", &[number; 20]).unwrap();
    let balances = (1..=130).map(|it| json!({ "address": holder(it).to_string(), "amount": "1" }));
    let instantiate = Msg::Instantiate {
        code_id: chain().code_id("cw20-base"),
        label: "crowded".into(),
        admin: None,
        msg: (json!({
            "name": "a\u{9b}2J\u{202e}b", "symbol": "MANY", "decimals": 0,
            "initial_balances": Vec::from_iter(balances),
        })
        .to_string())
        .into(),
        funds: vec![],
    };
    let token = user
        .sender()
        .send(&[instantiate])
        .unwrap()
        .contract_address()
        .unwrap();
    user.write_config("lookout.toml", json!({}));
    let keys = |more: &[&str]| user.run(&[&["condition", "keys", &token], more].concat());
    let count = |listing: &Value| listing["entries"].as_array().unwrap().len();

    let sampled = keys(&[]);
    assert_eq!(sampled["abridged"], json!(["balance"]));
    assert_eq!(sampled["entries"][6]["item"], "token_info");
    let (some, all) = (
        keys(&["--prefix", "0x0007"]),
        keys(&["--prefix", "balance", "--limit", "130"]),
    );
    assert_eq!((count(&some), &some["is_cut_short"]), (100, &json!(true)));
    assert_eq!((count(&all), &all["is_cut_short"]), (130, &json!(false)));
    for format in [&[][..], &["--json"]] {
        let shown = user.attempt(&[&["condition", "keys", &token], format].concat());
        assert!(shown.success && shown.stdout.is_ascii(), "{shown:?}");
    }
    assert_refused(
        &user,
        &["condition", "keys", &user.address],
        "no such contract",
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_replay_finds_a_breach_of_one_block_and_keeps_it_when_it_meets_pruned_blocks() {
    let [user] = chain().accounts();
    let (unborn, mut token) = (chain().height().max(2), Token::new(chain()));
    user.write_config("a.toml", json!({ "conditions": [unbacked(&token)] }));
    let sound = token.breach_within_a_transaction();
    let breach = token.breach_for_one_block();
    seal();
    let held = json!([{ "from": breach.height, "to": breach.mended_at - 1, "problems": [] }]);
    let replay = |more: &[&str]| {
        user.attempt(&[&["condition", "replay", "a.toml", "--json"], more].concat())
    };
    let (from, to) = (unborn.to_string(), breach.mended_at.to_string());

    let whole = report(&replay(&["--from", &from, "--to", &to, "--jobs", "3"]), 3);
    assert_eq!(whole["blocks"], breach.mended_at - unborn + 1);
    assert_eq!(whole["conditions"][0]["held"], held);
    let unknown = &whole["conditions"][0]["unknown"][0];
    assert_eq!(unknown["from"], unborn);
    assert_says(
        &unknown["problems"].to_string(),
        "`supply` cannot be evaluated",
    );
    assert_eq!(
        report(&replay(&["--last", "1", "--to", &to]), 0)["from"],
        breach.mended_at
    );
    report(&replay(&["--from", &from, "--to", &from]), 4);

    let endpoint = pruned_before(sound);
    let cut_short = replay(&["--from", &from, "--to", &to, "--rpc", &endpoint.url()]);
    let partial = report(&cut_short, 1);
    assert_eq!(partial["conditions"][0]["held"], held);
    assert_eq!(partial["blocks"], breach.mended_at - sound + 1);
    assert_says(
        &cut_short.stderr,
        &format!(
            "after block {}, which the endpoint may have pruned",
            sound - 1
        ),
    );
    let future = ["condition", "eval", "a.toml", "--height", "999999999"];
    assert_refused(&user, &future, "is not sealed yet");
}
