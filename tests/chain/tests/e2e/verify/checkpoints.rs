//! Attested mode, and the state validator.

use cosmwasm_std::Timestamp;
use lookout_api::ExecuteMsg;
use lookout_api::enclave::Checkpoint;
use lookout_chain_tests::{Account, Guardian, Market, PENALTY, Plan, chain, wait_for, wait_until};
use lookout_light::mock::MockChain;
use lookout_light::{Hop, LightBlock, Trusted, time_of};
use lookout_node::chain::Msg;
use lookout_node::facts::Archives;
use lookout_state_validator::evidence::Route;
use lookout_state_validator::response::ClientResponse;
use lookout_state_validator::{Timing, msg};
use serde_json::json;

use super::Report;

pub const EXPIRING: &[&str] = &[
    "protocol_admin",
    "validator_admin",
    "verifier_admin",
    "attested_slash_absent",
    "checkpoint_expiring",
    "leaving_outlasts_checkpoint",
    "development_root",
    "owner_can_crowd",
    "fail_safe_ignored",
    "payroll_admin",
    "wage_beats_penalty",
    "wages_reward_seats",
];
pub const MADE_UP: &[&str] = &[
    "false_checkpoint",
    "owner_can_strand",
    "free_fail_safe",
    "development_root",
];
pub const FORGED: &[&str] = &[
    "false_checkpoint",
    "client_frozen",
    "trust_outlasts_unbonding",
    "short_notice",
    "incident_stands",
    "condition_unreadable",
];
pub const EXPIRED: &[&str] = &["client_expired", "evidence_may_lapse", "short_notice"];

const YEAR: u32 = 365 * 24 * 60 * 60;
const SOUND: &str = r#"
[[conditions]]
name = "gone"
alert_if = "supply < 1"
read.supply = { supply = "inj" }
"#;

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_attested_checkpoint_that_ends_before_a_node_could_leave_is_found() {
    let [operator, admin] = chain().accounts();
    let plan = Plan::commit_reveal(4).attested().with(json!({
        "migration_admin": admin.address,
        "params": { "unbonding_rounds": 1000 },
        "rules": { "commit_reveal": { "slash_absent": true } },
    }));
    let deployment = plan.payroll(PENALTY / 2 + 1, 24, PENALTY).deploy(operator);
    let market = Market::new(&admin);
    market.set_pauser(&Guardian::subscribed(&deployment, vec![market.pause("stop")]).address);

    let payroll = ["--payroll", deployment.payroll.as_deref().unwrap()];
    Report::of(&admin, &deployment.contract, &payroll).assert_raises(&[EXPIRING]);
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_attested_checkpoint_is_compared_with_the_endpoints_block() {
    let [operator] = chain().accounts();
    let deployment = Plan::commit_reveal(6).attested().deploy(operator);
    let (operator, contract) = (&deployment.operator, &deployment.contract);
    let honest = Report::of(operator, contract, &[]);
    assert!(!honest.codes().contains("false_checkpoint"));

    let (height, hash) = (chain().height(), [7; 32].into());
    let checkpoint = Checkpoint { height, hash };
    operator.execute(contract, &ExecuteMsg::MoveCheckpoint { checkpoint });

    Report::of(operator, contract, &[]).assert_raises(&[MADE_UP]);
}

/// By a deployer who heeds no refusal. `None` if the checkpoint has expired by then.
fn state_validator(
    creator: &Account,
    start: &LightBlock,
    conditions: &str,
    timing: Timing,
) -> Option<String> {
    let conditions = lookout_language::compile(conditions).unwrap().conditions;
    let terms = msg::InstantiateMsg::new(conditions, start.try_into().unwrap(), timing);
    let instantiate = Msg::Instantiate {
        code_id: chain().code_id("state-validator"),
        label: "conditions".into(),
        admin: None,
        msg: serde_json::to_vec(&terms).unwrap(),
        funds: vec![],
    };
    match creator.sender().send(&[instantiate]) {
        Err(error) if error.to_string().contains("the trusting period of block") => None,
        receipt => receipt.unwrap().contract_address(),
    }
}

/// The report on a new protocol that has this validator.
fn verify_with(creator: &Account, validator: &str) -> Report {
    let terms = json!({
        "rules": { "period_blocks": 24, "window_blocks": 20 },
        "params": {
            "denom": "inj", "penalty": "1000000000000000000", "validator": validator, "max_nodes": 5,
            "unbonding_rounds": 1, "notice_blocks": 2, "max_block_time_ms": 2000,
        },
    });
    Report::of(creator, &creator.instantiate("lockstep", &terms), &[])
}

fn latest_block() -> LightBlock {
    let archives = Archives::of(&chain().rpc);
    archives.light_block(chain().height()).unwrap()
}

fn made_up(chain_id: &str, height: u64, time: Timestamp) -> LightBlock {
    let mut imitation = MockChain::new(chain_id);
    imitation.record(height, time, [].into());
    imitation.light_block(height).unwrap()
}

/// Two routes from `start` to different headers of the next height.
fn conflict(start: &LightBlock) -> msg::ExecuteMsg {
    let header = &start.signed_header.header;
    let trusted = Trusted::new(header, &start.next_validators).unwrap();
    let [first, second] = [1, 2].map(|nanos| {
        let time = time_of(header.time).plus_nanos(nanos);
        let block = made_up(chain().id(), header.height.value() + 1, time);
        Route::new(0, vec![Hop::pack(&block, &trusted).unwrap()]).encode()
    });
    msg::ExecuteMsg::Freeze { first, second }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn only_a_reading_whose_default_stands_in_is_remarked_on() {
    let [creator] = chain().accounts();
    let market = Market::new(&creator).address;
    let info = format!("contract = '{market}', item = 'contract_info', default = 'none'");
    let conditions = format!(
        "[[conditions]]\nname = 'renamed'\nalert_if = \"kept == 'x' or moved == 'x'\"\n\
         read.kept = {{ {info}, path = 'contract' }}\nread.moved = {{ {info}, path = 'gone' }}"
    );
    let timing = Timing::new(300, 600, 86_400);
    let validator = state_validator(&creator, &latest_block(), &conditions, timing).unwrap();

    let report = verify_with(&creator, &validator);
    report.assert_says("remarks", "`moved` of `renamed` has no value");
    assert!(!report.json["remarks"].to_string().contains("`kept`"));
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_state_validator_on_a_made_up_checkpoint_is_found_with_its_conditions() {
    let [creator] = chain().accounts();
    let market = Market::new(&creator).address;
    let conditions = format!(
        "{}\n[[conditions]]\nname = 'garbled'\nalert_if = 'name > 1'\n\
         read.name = {{ contract = '{market}', item = 'contract_info', path = 'contract' }}",
        SOUND.replace('<', ">")
    );
    let real = latest_block().signed_header.header;
    let (height, time) = (real.height.value(), time_of(real.time));
    let start = made_up(chain().id(), height, time);
    let timing = Timing::new(300, 600, YEAR);
    let validator = state_validator(&creator, &start, &conditions, timing).unwrap();
    creator.execute(&validator, &conflict(&start));

    let report = verify_with(&creator, &validator);
    report.assert_raises(&[FORGED]);
    report.assert_says("watches", "`gone` is an incident if supply > 1");
    report.assert_says("findings", "`gone` is true already");
    report.assert_says("findings", "in the condition `garbled`");

    let elsewhere = made_up("elsewhere-1", height, time);
    let validator = state_validator(&creator, &elsewhere, SOUND, timing).unwrap();
    verify_with(&creator, &validator).assert_says("unchecked", "under [watched_chain]");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_state_validator_with_a_true_checkpoint_is_found_to_have_expired() {
    let [creator] = chain().accounts();
    let validator = wait_for("a checkpoint to last until it lands", || {
        state_validator(&creator, &latest_block(), SOUND, Timing::new(1, 1, 5))
    });
    wait_until("the light client to expire", || {
        let client: ClientResponse = chain().query(&validator, &msg::QueryMsg::LightClient {});
        client.time >= client.proves_until
    });

    verify_with(&creator, &validator).assert_raises(&[EXPIRED]);
}
