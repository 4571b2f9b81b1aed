//! The deployment that the docs recommend.

use lookout_chain_tests::{Account, Market, PENALTY, chain, wasm};
use serde_json::{Value, json};

use super::{INCOMPLETE, Report, write_checksums};

const CONTRACTS: [(&str, &str); 4] = [
    ("protocol", "sequential"),
    ("validator", "stale-feed"),
    ("guardian", "guardian"),
    ("payroll", "payroll"),
];

/// Only its chain, its key, its paths and the contracts that it watches and pauses are replaced.
fn deploy(operator: &Account, feed: &str, market: &Market) -> Value {
    let mut file: Value =
        toml::from_str(include_str!("../../../../../examples/deploy.toml")).unwrap();
    for key in ["id", "rpc"] {
        file["chain"].as_object_mut().unwrap().remove(key);
    }
    file["key"].as_object_mut().unwrap().remove("file");
    for (table, name) in CONTRACTS {
        assert_eq!(file[table]["code"], format!("../artifacts/{name}.wasm"));
        file[table]["code"] = json!(wasm(name));
    }
    file["validator"]["msg"]["feed"]["band"]["address"] = feed.into();
    file["guardian"]["actions"][0]["contract"] = market.address.as_str().into();
    file["guardian"]["actions"][0]["msg"] = json!({ "pause": {} });
    operator.write_config("deploy.toml", file);
    operator.run(&["deploy", "deploy.toml", "--yes"])
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_example_raises_none_once_it_is_staked_and_has_its_role() {
    let [operator, first, second] = chain().accounts();
    let feed = operator.instantiate("demo-feed", &json!({ "price": "100" }));
    let market = Market::new(&second);
    let done = deploy(&operator, &feed, &market);
    let [contract, guardian, payroll] =
        ["contract", "guardian", "payroll"].map(|key| done[key].as_str().unwrap());
    let verify = |flags: &[&str]| Report::of(&operator, contract, flags);

    let unfinished = verify(&[]);
    assert_eq!(
        unfinished.codes(),
        ["guardian_lacks_role", "too_few_nodes"].into()
    );
    unfinished.assert_says("findings", "must still grant its pauser role");
    unfinished.assert_says("remarks", "No payroll is named");

    market.set_pauser(guardian);
    let config = json!({ "contract": contract, "payroll": payroll });
    operator.write_config("lookout.toml", config.clone());
    operator.run(&["owner", "allow", &first.address, &second.address]);
    for node in [&first, &second] {
        node.write_config("lookout.toml", config.clone());
        node.run(&["stake", &(2 * PENALTY).to_string()]);
    }

    let plain = first.run(&["verify"]);
    assert_eq!(
        (&plain["verdict"], &plain["findings"]),
        (&json!("passed"), &json!([]))
    );
    assert!(plain["remarks"].to_string().contains("--checksums"));
    assert_eq!(plain["roster"]["penalties"], 4);

    let sums = write_checksums(&operator, &CONTRACTS.map(|(_, name)| name));
    let compared = verify(&["--payroll", payroll, "--checksums", "checksums.txt"]);
    assert_eq!(compared.status, 0, "{:#}", compared.json);
    compared.assert_says(
        "remarks",
        &format!("the feed {feed} is not among the checksums"),
    );
    let protocol = &compared.json["contracts"][0];
    assert_eq!(protocol["checksum"], sums[..64]);
    assert_eq!(protocol["code_id"], done["code_id"]);
    assert_eq!(protocol["admin"], Value::Null);
    assert_eq!(protocol["listed_as"], json!(["sequential"]));

    let text = operator.attempt(&["verify"]).stdout;
    for words in [
        format!("BTC/USD at {feed}. It is an incident if that is not updated for more than 3600 s"),
        format!(
            r#"stop-borrowing sends {{"pause":{{}}}} to {}"#,
            market.address
        ),
        "Passed, with no finding.".into(),
    ] {
        assert!(text.contains(&words), "no {words:?} in {text}");
    }

    let unreadable = verify(&["--payroll", &feed, "--checksums", "checksums.txt"]);
    unreadable.assert_says("unchecked", "the payroll's terms");
    assert_eq!(unreadable.blamed("unknown_code"), [&feed]);
    let nothing = verify(&["--payroll", &first.address]);
    assert_eq!((nothing.status, nothing.codes()), (INCOMPLETE, [].into()));
}
