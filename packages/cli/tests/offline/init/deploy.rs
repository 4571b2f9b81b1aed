//! `lookout init --deploy`

use std::fs;

use serde_json::json;

use super::{INIT, registry, written};
use crate::folder::COSMOS_ADDRESS;

const MARKET: &str = "cosmos1qyqszqgpqyqszqgpqyqszqgpqyqszqgpjnp7du";

#[test]
fn on_the_examples_chain_a_deploy_file_has_the_examples_terms() {
    let folder = registry(&[]);
    folder.run(&format!(
        "{INIT} --deploy --gas-price 160000000inj --symbol INJ --exponent 18 --block-time-ms 600"
    ));
    let [ours, example] =
        ["deploy.toml", "examples/deploy.toml"].map(|name| written(&folder, name));
    for pointer in [
        "/params",
        "/rules",
        "/protocol/pool",
        "/protocol/allowlist",
        "/validator/msg/max_age_seconds",
        "/payroll/wage",
        "/payroll/epoch_blocks",
        "/payroll/funds",
    ] {
        assert_eq!(
            ours.pointer(pointer),
            Some(example.pointer(pointer).unwrap())
        );
    }
}

#[test]
fn terms_follow_the_chains_pace_and_fees() {
    let folder = registry(&[]);
    folder.run(&format!(
        "{INIT} --deploy --block-time-ms 6000 --gas-price 0.1ucoin"
    ));
    let file = written(&folder, "deploy.toml");
    // A tenth of the blocks last as long. Ten check-ins cost 0.4 COIN, so a fiftieth of 10 is too little.
    assert_eq!(file["params"]["unbonding_rounds"], 100);
    assert_eq!(file["params"]["max_block_time_ms"], 20_000);
    assert_eq!(file["params"]["penalty"], "100 COIN");
    assert_eq!(file["rules"]["sequential"]["slot_blocks"], 6);
    assert_eq!(file["payroll"]["epoch_blocks"], 5000);
    assert_eq!(file["payroll"]["wage"], "2 COIN");
}

#[test]
fn a_deploy_file_passes_its_check_at_any_pace() {
    let folder = registry(&[]);
    let watch = format!("--feed {COSMOS_ADDRESS} --pair ATOM/USD");
    let pause = format!("--pause {MARKET} --pause-msg {{\"halt\":\"it's\"}}");
    for ms in [1, 200, 599, 1500, 6000, 60_000] {
        let line = format!("{INIT} --deploy --file {ms}.toml --block-time-ms {ms} {watch} {pause}");
        assert_eq!(folder.json(&line)["blanks"], json!([]));
        let report = folder.json(&format!("deploy {ms}.toml --check"));
        assert_eq!(report["findings"], json!([]), "{ms} ms");
    }
}

#[test]
fn a_deploy_file_passes_its_check_once_its_blanks_are_filled() {
    let folder = registry(&[]);
    folder.run(&format!("{INIT} --deploy --block-time-ms 1000"));
    folder.assert_refused("deploy deploy.toml --check", &["address"]);
    let text = fs::read_to_string(folder.path("deploy.toml")).unwrap();
    assert_eq!(text.matches("# FILL IN").count(), 2);
    folder.write(
        "deploy.toml",
        text.replace("\"...\"", &format!("{COSMOS_ADDRESS:?}")),
    );
    folder.run("deploy deploy.toml --check");
}
