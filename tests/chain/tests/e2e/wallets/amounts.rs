//! Base and display units, against the balances that the chain reports.

use lookout_chain_tests::{Plan, chain};
use serde_json::json;

use super::client::Client;
use super::{assert_fails, assert_has, printed, succeed};

const INJ: u128 = 10_u128.pow(18);

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn the_configs_units_are_read_and_shown_and_base_units_stay_as_they_were() {
    let [operator, friend] = chain().accounts();
    let deployment = Plan::always_open().deploy(operator);
    let (user, contract) = (&deployment.operator, &deployment.contract);
    assert_fails(user, "fund 5INJ", "{ symbol = \"INJ\", exponent = 18 }");
    let pool = chain().balance(contract);
    let dust = succeed(user, "fund 5inj");
    assert_has(&dust.stdout, "The pool received 5inj,");
    assert_has(&dust.stderr, "dwarfs it");

    let units = json!({ "units": { "inj": { "symbol": "INJ", "exponent": 18 } } });
    user.write_config(
        "lookout.toml",
        json!({ "contract": contract, "chain": units }),
    );
    let funded = succeed(user, "fund 1.5 INJ");
    assert_has(&funded.stderr, "1.5 INJ is 1500000000000000000inj");
    assert_has(&funded.stdout, "The pool received 1.5 INJ,");
    assert_eq!(chain().balance(contract), pool + 5 + 3 * INJ / 2);
    assert_has(&succeed(user, "fund 5inj --dry-run").stderr, "write 5INJ");
    assert_has(
        &succeed(user, "stake 1e18 --dry-run").stdout,
        "staked 1 INJ",
    );
    for (amount, words) in [
        ("1.5inj", "write 1.5INJ"),
        ("5Inj", "must be in INJ or in its base unit inj"),
        ("5atom", "the amount is in atom"),
        ("1,500INJ", "could be a decimal one"),
        ("1e-19INJ", "is finer than 0.000000000000000001 INJ"),
    ] {
        assert_fails(user, &format!("fund {amount}"), words);
    }

    let before = chain().balance(&friend.address);
    let sent = printed(user, &format!("send {} 2INJ --json", friend.address));
    assert_eq!(chain().balance(&friend.address), before + 2 * INJ);
    let fee = chain().receipt(sent["hash"].as_str().unwrap()).fee;
    assert_eq!(sent["fee"], fee.to_string());
    assert_fails(user, &format!("send {contract} 1INJ"), "use `lookout fund`");
    assert_fails(
        user,
        &format!("send {} 1e9INJ", friend.address),
        "insufficient funds",
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_tokens_own_metadata_gives_its_units_and_is_named_as_their_source() {
    let ([operator], client) = (chain().accounts(), Client::new());
    let issuer = client.funded("issuer");
    let denom = format!("factory/{issuer}/gold");
    client.send(
        "issuer",
        &["tokenfactory", "create-denom", "gold", "Gold", "GOLD", "4"],
    );
    let minted = format!("1000000{denom}");
    client.send(
        "issuer",
        &["tokenfactory", "mint", &minted, &operator.address],
    );

    let terms = json!({
        "protocol": { "pool": "100" },
        "params": { "denom": denom, "penalty": "100", "bounty": "10" },
    });
    let deployment = Plan::always_open().with(terms).deploy(operator);
    let funded = succeed(&deployment.operator, "fund 2.5gold");
    assert_has(
        &funded.stderr,
        "as the chain's metadata gives it 4 decimal places",
    );
    assert_has(&funded.stdout, "received 2.5 GOLD, and holds 2.51 GOLD.");
    let balance = |address| chain().rpc.balance(address, &denom).unwrap();
    assert_eq!(balance(&deployment.contract), 25_100);
    succeed(&deployment.operator, &format!("send {issuer} 7{denom}"));
    assert_eq!(balance(&issuer), 7);
}
