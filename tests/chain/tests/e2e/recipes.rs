//! Each recipe of docs/recipes.md, taken from that page: false at first, and then true.

use std::fs;
use std::time::Duration;

use cosmwasm_std::coins;
use lookout_chain_tests::{
    Account, Admin, Chain, DENOM, Gateway, Oracle, RESERVES, Token, chain, other_chain, wait_until,
    wasm,
};
use lookout_node::chain::Msg;
use serde_json::{Value, json};
use sha3::{Digest, Keccak256};

const PAGE: &str = include_str!("../../../../docs/recipes.md");
const INJ: u128 = 1_000_000_000_000_000_000;

/// A recipe in someone's folder.
struct Recipe {
    user: Account,
    flags: Vec<String>,
}

impl Recipe {
    /// The TOML under `heading`, with its blanks filled, to be read on the first chain.
    fn new(heading: &str, blanks: &[(&str, &str)]) -> Self {
        let (_, section) = PAGE.split_once(&format!("\n## {heading}\n")).unwrap();
        let (_, toml) = section.split_once("```toml\n").unwrap();
        let mut toml = toml.split_once("```").unwrap().0.to_owned();
        for (blank, value) in blanks {
            assert!(toml.contains(blank), "the recipe has no {blank:?}");
            toml = toml.replace(blank, value);
        }
        let [user] = chain().accounts();
        fs::write(user.path("recipe.toml"), toml).unwrap();
        let flags = vec!["--rpc".into(), chain().url().into()];
        Self { user, flags }
    }

    /// The conditions, as `lookout condition eval` reports them.
    fn eval(&self, more: &[&str]) -> Vec<Value> {
        let mut args = vec!["condition", "eval", "recipe.toml", "--json"];
        args.extend(
            self.flags
                .iter()
                .map(String::as_str)
                .chain(more.iter().copied()),
        );
        let outcome = self.user.attempt(&args);
        let report: Value =
            serde_json::from_str(&outcome.stdout).unwrap_or_else(|_| panic!("{outcome:?}"));
        report["conditions"].as_array().unwrap().clone()
    }

    fn after(&self, chain: &Chain, height: u64) -> Vec<Value> {
        chain.wait_for_height(height + 1);
        self.eval(&["--height", &height.to_string()])
    }

    /// Each condition's outcome after the block before `height`, and after that block.
    fn around(&self, chain: &Chain, height: u64) -> Value {
        json!([height - 1, height].map(|height| outcomes(&self.after(chain, height))))
    }
}

fn outcomes(conditions: &[Value]) -> Vec<String> {
    Vec::from_iter(
        conditions
            .iter()
            .map(|it| it["outcome"].as_str().unwrap().into()),
    )
}

fn turns_true() -> Value {
    json!([["false"], ["true"]])
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_token_is_unbacked_one_unit_beyond_its_margin() {
    let mut token = Token::new(chain());
    let blanks = [
        ("inj1token…", &*token.address),
        ("inj1reserves…", &token.reserves),
    ];
    let recipe = Recipe::new("A token against its reserves", &blanks);
    token.mint(RESERVES / 100);
    let height = token.mint(1);
    assert_eq!(recipe.around(chain(), height), turns_true());
    let readings = &recipe.eval(&[])[0]["readings"];
    assert_eq!(readings[0]["value"], "1010.000000000000000001");
    assert_eq!(readings[1]["value"], "1000");
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_balance_falls_through_its_floor() {
    let mut token = Token::new(chain());
    let recipe = Recipe::new("A balance floor", &[("inj1treasury…", &token.reserves)]);
    assert_eq!(recipe.around(chain(), token.drain(500 * INJ)), turns_true());
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_dependency_is_migrated_and_then_handed_over() {
    let [mut creator] = chain().senders();
    let (mut admin, code_id) = (Admin::new(creator.address()), chain().code_id("cw20-base"));
    let msg = json!({ "name": "Needed", "symbol": "NEED", "decimals": 6, "initial_balances": [] });
    let instantiate = Msg::Instantiate {
        code_id,
        label: "dependency".into(),
        admin: Some(admin.address.clone()),
        msg: msg.to_string().into(),
        funds: vec![],
    };
    let contract = creator
        .send(&[instantiate])
        .unwrap()
        .contract_address()
        .unwrap();
    let blanks = [
        ("1234", &*code_id.to_string()),
        ("inj1dependency…", &contract),
        ("inj1admin…", &admin.address),
    ];
    let recipe = Recipe::new("A changed admin or code id", &blanks);

    let wasm = fs::read(wasm("cw20-base")).unwrap();
    let copy = creator
        .send(&[Msg::Store { wasm }])
        .unwrap()
        .code_id()
        .unwrap();
    let migrated = recipe.around(chain(), admin.migrate(&contract, copy));
    assert_eq!(migrated, json!([["false", "false"], ["true", "false"]]));
    let handed_over = recipe.around(chain(), admin.hand_over(&contract, creator.address()));
    assert_eq!(handed_over, json!([["true", "false"], ["true", "true"]]));
}

/// Both recipes share a pair, as the chain has few.
#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn an_oracle_price_goes_wrong_and_then_stale() {
    let mut oracle = Oracle::new("20");
    let mut pairs = (1..).map(|number| format!("ASSET{number}USD"));
    let pair = pairs
        .find(|pair| oracle.key().ends_with(&Keccak256::digest(pair)))
        .unwrap();
    let gateway = Gateway::start("INJ", Duration::from_secs(1), "20");
    let signers = Gateway::signers();
    let places = ["0xfirst…", "0xsecond…", "0xthird…", "0xfourth…", "0xfifth…"];
    let mut blanks = Vec::from_iter(places.into_iter().zip(signers.iter().map(String::as_str)));
    let quicker = "threshold = 3\ninterval_seconds = 1\ndelay_seconds = 1";
    blanks.extend([("INJUSDT", &*pair), ("threshold = 3", quicker)]);
    let mut wrong = Recipe::new("A wrong Injective oracle price", &blanks);
    assert_eq!(outcomes(&wrong.eval(&[])), ["unknown"]);
    wrong.flags.extend(["--gateway".into(), gateway.url()]);

    oracle.relay("21");
    let height = oracle.relay("21.01");
    wait_until("the price to be found wrong", || {
        let found = &wrong.eval(&[])[0];
        found["outcome"] == "true" && found["readings"][0]["value"] == "21.01"
    });
    assert_eq!(wrong.around(chain(), height), turns_true());
    let prices = wrong.after(chain(), height)[0]["readings"][1]["prices"].take();
    let prices = Vec::from_iter(prices.as_array().unwrap().iter().map(|it| &it["value"]));
    assert_eq!(prices, ["20"; 10]);

    let blanks = [("INJUSDT", &*pair), ("3600", "8")];
    let stale = Recipe::new("A stale Injective oracle price", &blanks);
    assert_eq!(
        outcomes(&stale.after(chain(), oracle.relay("20"))),
        ["false"]
    );
    wait_until("the price to go stale", || {
        outcomes(&stale.eval(&[])) == ["true"]
    });
}

#[test]
#[ignore = "needs two chains: scripts/e2e.sh"]
fn an_escrow_is_emptied_on_two_chains() {
    let [mut escrow, thief] = other_chain().senders();
    let blanks = [
        ("other-chain-1", other_chain().id()),
        ("https://rpc.other-chain.example", other_chain().url()),
        ("inj1escrow…", escrow.address()),
    ];
    let mut recipe = Recipe::new("An escrow on another chain", &blanks);
    recipe.flags.clear();
    let (to, amount) = (thief.address().into(), coins(100 * INJ, DENOM));
    let height = escrow.send(&[Msg::Send { to, amount }]).unwrap().height;
    assert_eq!(recipe.around(other_chain(), height), turns_true());
}
