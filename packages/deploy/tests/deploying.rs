//! The library as another program uses it, with no chain or against a mock of an endpoint.

#[allow(dead_code)]
#[path = "../../node/tests/client/mock.rs"]
mod mock;
#[allow(dead_code)]
#[path = "../../node/tests/client/server.rs"]
mod server;

use std::cell::RefCell;
use std::fs;

use cosmwasm_std::testing::MockApi;
use lookout_deploy::{
    GuardianAddition, Options, PartialFile, Plan, Preview, Progress, Purpose, StepKind,
};
use lookout_node::chain::{Msg, Sender};
use lookout_node::cosmrs::proto::cosmos::bank::v1beta1::QueryBalanceResponse;
use lookout_node::cosmrs::proto::cosmos::base::v1beta1::Coin;
use lookout_verify::Code;
use serde_json::json;
use tempfile::TempDir;

const FILE: &str = r#"
chain = { id = "test-1", rpc = ["URL"], prefix = "cosmos", gas_price = "0.025uatom", timeout_ms = 30000 }
key.file = "payer.key"
protocol = { code_id = 1, pool = 100 }
validator = { code_id = 2, msg = {} }
rules.lockstep.period_blocks = 60

[params]
denom = "uatom"
penalty = 1000
bounty = 100
max_nodes = 4
unbonding_rounds = 10
notice_blocks = 10
max_block_time_ms = 2000
"#;

#[derive(Default)]
struct Heard(RefCell<Vec<String>>);

impl Progress for Heard {
    fn tell(&self, text: &str) {
        self.0.borrow_mut().push(text.trim().into());
    }

    fn warn(&self, warning: &str) {
        self.tell(&format!("warning: {warning}"));
    }
}

fn address(name: &str) -> String {
    MockApi::default()
        .with_prefix("cosmos")
        .addr_make(name)
        .into()
}

/// With the folder, which holds the payer's key.
fn load(text: &str, url: &str, options: Options) -> (Plan, TempDir) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("deploy.toml");
    fs::write(&path, text.replace("URL", url)).unwrap();
    lookout_node::key::generate(&folder.path().join("payer.key")).unwrap();
    (Plan::load(path, options, &()).unwrap(), folder)
}

/// The mock has no code to look at, so only a forced plan gets past that.
fn forced(purpose: Purpose) -> Options {
    Options::new(purpose).forced(true)
}

/// There is no contract at it, and every account has `balance`.
fn endpoint(chain: &mock::Chain, balance: u64) -> String {
    chain.endpoint_with("Balance|ContractInfo", move |_, params| {
        let (denom, amount) = ("uatom".into(), balance.to_string());
        let balance = Some(Coin { denom, amount });
        Some(match params["path"].as_str()?.ends_with("Balance") {
            true => mock::found(&QueryBalanceResponse { balance }),
            false => mock::refused(22, "no such contract"),
        })
    })
}

fn payer(plan: &Plan) -> Sender {
    mock::sender(plan.chain())
}

fn refusal(plan: &Plan) -> String {
    let outcome = Preview::of(plan)
        .unwrap()
        .prepare(plan.payer().unwrap(), &());
    format!("{:#}", outcome.err().unwrap())
}

#[test]
fn a_file_is_priced_and_judged_with_no_chain_and_no_wasm() {
    let text = FILE.replace("code_id = 1", "code = 'lockstep.wasm'");
    let (plan, _folder) = load(&text, &server::dead(), Options::new(Purpose::Check));
    let preview = Preview::of(&plan).unwrap();
    // Each of 4 nodes is paid the others' 3 penalties and the bounty.
    assert_eq!(preview.cost_of_silence.u128(), 4 * (3 * 1000 + 100));
    let findings = &preview.findings;
    assert!(
        findings
            .findings
            .iter()
            .any(|it| it.code == Code::OpenEntry)
    );
    assert_eq!(findings.unchecked.len(), 1);
    preview.verdict().unwrap();
    assert!(refusal(&plan).contains("only to be checked"));

    let (plan, _folder) = load(&text, &server::dead(), Options::default());
    assert!(Preview::of(&plan).unwrap().lacks_code());
    assert!(refusal(&plan).contains("there is no file"));
}

#[test]
fn a_mistake_stops_a_program_that_never_asks_for_the_verdict() {
    let text = FILE.replace("max_block_time_ms = 2000", "max_block_time_ms = 2");
    let (plan, _folder) = load(&text, &server::dead(), Options::default());
    assert!(refusal(&plan).contains("[block_time_impossible]"));
    let (plan, _folder) = load(&text, &server::dead(), forced(Purpose::Send));
    Preview::of(&plan).unwrap().verdict().unwrap();
}

#[test]
fn an_empty_account_is_refused_unless_others_sign_later() {
    let chain = mock::Chain::new();
    let (plan, _folder) = load(FILE, &endpoint(&chain, 0), forced(Purpose::Send));
    assert!(refusal(&plan).contains("has no uatom to pay fees with"));

    let (plan, _folder) = load(FILE, &endpoint(&chain, 0), forced(Purpose::SignLater));
    let heard = Heard::default();
    let ready = Preview::of(&plan)
        .unwrap()
        .prepare(payer(&plan), &heard)
        .unwrap();
    let warning = format!(
        "warning: {} has no uatom to pay fees with",
        payer(&plan).address()
    );
    assert_eq!(heard.0.take(), [warning]);
    let step = ready.next_step().unwrap();
    assert_eq!(step.kind, StepKind::Instantiate);
    assert_eq!(step.tables, ["[validator]"]);
    assert!(matches!(
        step.msgs[..],
        [Msg::Instantiate { code_id: 2, .. }]
    ));
    let error = ready.deploy().err().unwrap().to_string();
    assert!(error.contains("nothing was sent"), "{error}");
    assert!(chain.state().broadcasts.is_empty());
}

#[test]
fn a_plan_that_no_chain_has_checked_is_not_sent_once_one_answers() {
    let (plan, _folder) = load(FILE, &server::dead(), Options::default());
    let awake = mock::config(&[endpoint(&mock::Chain::new(), 1_000_000)]);
    let preview = Preview::of(&plan).unwrap();
    let error = preview.prepare(mock::sender(&awake), &()).err().unwrap();
    assert!(
        error.to_string().contains("did not answer while"),
        "{error}"
    );
}

#[test]
fn a_payer_on_another_chain_is_refused() {
    let url = endpoint(&mock::Chain::new(), 1_000_000);
    let (plan, _folder) = load(FILE, &url, forced(Purpose::Send));
    let mut other = plan.chain().clone();
    other.id = "main-1".into();
    let preview = Preview::of(&plan).unwrap();
    let error = preview.prepare(mock::sender(&other), &()).err().unwrap();
    let expected = "the payer signs for main-1, and the deployment is for test-1";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_deployment_that_stops_halfway_has_told_what_it_made_and_says_how_to_resume() {
    let (chain, made) = (mock::Chain::new(), address("made"));
    let attributes = [json!({ "key": "_contract_address", "value": made })];
    let events = [json!({ "type": "instantiate", "attributes": attributes })];
    chain.state().tx_result = Some(json!({ "events": events }));
    let (plan, _folder) = load(FILE, &endpoint(&chain, 1_000_000), forced(Purpose::Send));
    let heard = Heard::default();
    let ready = Preview::of(&plan)
        .unwrap()
        .prepare(payer(&plan), &heard)
        .unwrap();
    assert!(chain.state().broadcasts.is_empty());

    // The mock runs no contract, so the protocol that it says it made cannot be read.
    let error = ready.deploy().err().unwrap().to_string();
    assert_eq!(chain.state().landed.len(), 2);
    for table in ["[validator]", "[protocol]"] {
        let line = format!("{table}: address = \"{made}\"");
        assert!(heard.0.borrow().contains(&line), "{line}");
        assert!(error.contains(&line), "{error}");
    }
}

#[test]
fn a_guardian_is_checked_with_no_chain() {
    let (folder, protocol) = (TempDir::new().unwrap(), address("protocol"));
    let path = folder.path().join("guardian.toml");
    let action = r#"{ name = "halt", contract = "${owner}", msg = "pause" }"#;
    fs::write(
        &path,
        format!("[guardian]\ncode_id = 3\nactions = [{action}]"),
    )
    .unwrap();

    let file = PartialFile::read(&path).unwrap();
    assert!(file.actions(None, None, "cosmos").is_err());
    let owner = address("owner");
    let actions = file.actions(None, Some(&owner), "cosmos").unwrap();
    assert_eq!(
        json!(actions[0].msgs[0])["wasm"]["execute"]["contract_addr"],
        owner
    );

    let chain = mock::config(&[server::dead()]);
    let addition = GuardianAddition::load(file, &chain, &protocol, Options::default()).unwrap();
    assert!(addition.to_string().contains("action          halt"));
}
