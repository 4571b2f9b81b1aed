use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use lookout_node::config::{
    self, Amount, ConfigError, GasPrice, HttpUrl, KeySource, MAX_CONFIG_BYTES, Profile,
};

use crate::files::{ADDRESS, PHRASE, as_editors_save};

pub const CHAIN: &str = r#"[chain]
id = "test-1"
rpc = ["https://rpc.example/t0ken"]
prefix = "cosmos"
gas_price = "0.025uatom"
"#;

fn load(bytes: impl AsRef<[u8]>) -> Result<Profile, ConfigError> {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("lookout.toml");
    fs::write(&path, bytes).unwrap();
    Profile::load(&path)
}

/// Loads a config file in `dir` whose only endpoint is the TOML value `url`.
pub fn endpoint(dir: &Path, url: &str) -> HttpUrl {
    let path = dir.join("lookout.toml");
    fs::write(&path, with_endpoint(url)).unwrap();
    Profile::load(&path).unwrap().chain.rpc.remove(0)
}

fn with_endpoint(url: &str) -> String {
    CHAIN.replace("\"https://rpc.example/t0ken\"", url)
}

#[track_caller]
pub fn assert_refused(text: impl AsRef<[u8]>, expected: &str) {
    let error = load(text).unwrap_err();
    assert!(
        error
            .to_string()
            .contains(&format!("lookout.toml{expected}")),
        "{error}"
    );
    let shown = format!("{error} {error:?}");
    for secret in ["abandon", "t0ken", "c0ffee", "31337"] {
        assert!(!shown.contains(secret), "{shown}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for bytes in as_editors_save(&format!("# λ = 5 🔔\ncontract = '{ADDRESS}'\n{CHAIN}")) {
        let profile = load(bytes).unwrap();
        assert_eq!(profile.contract.unwrap(), ADDRESS);
        assert_eq!(profile.chain.gas_price.to_string(), "0.025uatom");
    }
    for bytes in as_editors_save(&format!("{CHAIN}timeout = 5\n")) {
        assert_refused(bytes, ", line 6, `chain.timeout`: unknown field `timeout`");
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_typed_or_pasted() {
    let clean = format!("{CHAIN}timeout_ms = 2000\ngas_adjustment = 1.5\n");
    let typed = clean.replace("2000", "\"2000\"").replace("1.5", "'1.5'");
    let typed = typed.replace("[\"", "\"").replace("\"]", "\"");
    let pasted = format!("```toml\n{}```\n", typed.replace(" =", "\u{a0}="));
    let chain = load(&pasted).unwrap().chain;
    assert_eq!((chain.timeout_ms, chain.gas_adjustment), (2000, 1.5));
    assert_eq!(chain.rpc, load(clean).unwrap().chain.rpc);
    for (from, to, expected) in [
        ("2000", "0", ", line 7, `chain.timeout_ms`: 0 is not from 1"),
        ("https", "ftp", ", line 4, `chain.rpc`: expected an http"),
    ] {
        assert_refused(pasted.replace(from, to), expected);
    }
}

#[test]
fn defaults_apply_and_paths_start_beside_the_file() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("lookout.toml");
    let tables = "[key]\nfile = 'node.key'\n[watch]\nevidence = { source = 'chain' }";
    fs::write(&path, format!("{CHAIN}{tables}")).unwrap();
    let profile = Profile::load(&path).unwrap();
    assert!(!format!("{profile:?}").contains("t0ken"));
    assert_eq!(
        profile.key,
        Some(KeySource::File(dir.path().join("node.key")))
    );
    assert_eq!(profile.watch.unwrap().state_dir, dir.path().join("state"));
    let chain = profile.chain;
    assert_eq!(chain.derivation_path.to_string(), "m/44'/118'/0'/0/0");
    assert_eq!((chain.timeout_ms, chain.confirm_seconds), (3000, 60));
    assert_eq!((chain.adjusted(10), chain.adjusted(11)), (13, 15));
}

#[test]
fn a_bad_value_is_refused_with_its_line_and_key() {
    for (line, expected) in [
        ("timeout_ms = 0", "`chain.timeout_ms`: 0 is not from 1"),
        (
            "timeout_ms = 'fast'",
            "`chain.timeout_ms`: invalid type: string \"fast\"",
        ),
        (
            "gas_adjustment = nan",
            "`chain.gas_adjustment`: NaN is not from 1 to 10",
        ),
        (
            "derivation_path = '44/x'",
            "`chain.derivation_path`: expected a derivation path",
        ),
        ("id = 'again'", "`id`: duplicate key"),
        ("[chain]", "`chain`: duplicate key"),
        ("[key]", "`key`: expected exactly one"),
        (
            "[key]\nfile = 'a'\nenv = 'B'",
            "`key`: expected exactly one",
        ),
    ] {
        assert_refused(format!("{CHAIN}{line}"), &format!(", line 6, {expected}"));
    }
    for (from, to, expected) in [
        ("test-1", "", ", line 2, `chain.id`"),
        ("https", "ftp", ", line 3, `chain.rpc`: expected an http"),
        (
            "\"https://rpc.example/t0ken\"",
            "",
            ", line 3, `chain.rpc`: expected at least one",
        ),
        ("cosmos", "Cosmos", ", line 4, `chain.prefix`"),
        ("0.025", "-1", ", line 5, `chain.gas_price`"),
        ("prefix", "#", ", line 1, `chain`: missing field `prefix`"),
    ] {
        assert_refused(CHAIN.replace(from, to), expected);
    }
    assert_refused(format!("node = '{ADDRESS}'"), ": missing field `chain`");
}

#[test]
fn addresses_must_have_the_chains_prefix_and_a_checksum() {
    let elsewhere = format!("\nnode = '{ADDRESS}'\n{}", CHAIN.replace("cosmos", "inj"));
    assert_refused(
        elsewhere,
        &format!(", line 2, `node`: {ADDRESS} has the prefix cosmos"),
    );
    for address in [ADDRESS.replace("l4", "l5"), ADDRESS.to_uppercase()] {
        assert_refused(
            format!("contract = '{address}'\n{CHAIN}"),
            ", line 1, `contract`: expected",
        );
    }
}

#[test]
fn a_secret_in_the_wrong_place_is_never_echoed() {
    let hex = "c0ffee00".repeat(8);
    for secret in [PHRASE, &hex] {
        for (template, line) in [
            ("[key]\nenv = '@'", 7),
            ("[key]\nfile = '@'", 7),
            ("[key]\nphrase = '@'", 7),
            ("[key]\nenv = @", 7),
            ("[key]\n@", 7),
            ("[key]\n'@' = 1", 7),
            ("timeout_ms = '@'", 6),
            ("[watch]\nevidence = { source = '@' }", 7),
        ] {
            assert_refused(
                CHAIN.to_owned() + &template.replace('@', secret),
                &format!(", line {line}"),
            );
        }
        assert_refused(format!("key = '{secret}'\n{CHAIN}"), ", line 1, `key`");
        assert_refused(format!("node = '{secret}'\n{CHAIN}"), ", line 1, `node`");
    }
    assert_refused(
        CHAIN.replace("[\"", "\"").replace("\"]", ", http://b\""),
        ", line 3, `chain.rpc`",
    );
    assert_refused(CHAIN.replace("\"]", "]"), ", line 3, `rpc`");
}

#[test]
fn missing_huge_binary_and_deeply_nested_files_are_refused() {
    let error = Profile::load("no/such.toml".as_ref()).unwrap_err();
    assert!(
        error.to_string().starts_with("cannot read no/such.toml: "),
        "{error}"
    );
    assert_refused(
        "#".repeat(MAX_CONFIG_BYTES + 1),
        ": it is larger than the limit of 1048576 bytes",
    );
    assert_refused(b"#\n# caf\xe9", ": line 2 is neither UTF-8 nor UTF-16");
    assert_refused(format!("a = {}", "[".repeat(100_000)), ", line 1");
    assert_refused(format!("{}a = 1", "a.".repeat(100_000)), "");
}

#[test]
fn fees_are_exact_and_rounded_up() {
    for (price, gas, fee) in [
        ("0.025uatom", 200_000, 5000),
        ("0.025uatom", 200_001, 5001),
        ("0.07ibc/27AB", 100, 7),
        ("0uatom", 9, 0),
        ("160000000inj", u64::MAX, u128::from(u64::MAX) * 160_000_000),
    ] {
        assert_eq!(price.parse::<GasPrice>().unwrap().fee(gas), fee, "{price}");
    }
    for price in ["", "5", "uatom", "1 uatom", "1,5uatom", "1u"] {
        assert!(price.parse::<GasPrice>().is_err(), "{price}");
    }
}

#[test]
fn a_gas_price_with_a_power_of_ten_is_refused_with_its_digits() {
    for (price, spelling) in [
        ("1.6e8inj", "160000000inj"),
        ("1.6e8 inj", "160000000inj"),
        ("5E8inj", "500000000inj"),
        ("1e+3uatom", "1000uatom"),
        ("2.5e-2uatom", "0.025uatom"),
        ("1e-18ibc/27AB", "0.000000000000000001ibc/27AB"),
    ] {
        let expected = format!("expected a price with no power of ten: write {spelling}");
        assert_refused(
            CHAIN.replace("0.025uatom", price),
            &format!(", line 5, `chain.gas_price`: {expected}"),
        );
    }
}

#[test]
fn a_power_of_ten_that_makes_no_price_is_refused_without_being_repeated() {
    // The last could be the start of a key.
    for price in ["1e18", "1e-3", "1e-19inj", "1e99999inj", "12e3abcdef01"] {
        let error = price.parse::<GasPrice>().unwrap_err().to_string();
        assert!(error.ends_with("such as 0.025uatom"), "{price}: {error}");
    }
}

#[test]
fn a_denomination_of_gas_may_begin_with_e() {
    for (text, denom) in [
        ("0.1ether", "ether"),
        ("0.1erc20/0xdAC17F", "erc20/0xdAC17F"),
        ("0.1e-money", "e-money"),
        ("0.1e2e", "e2e"),
        ("0.1 e2etoken", "e2etoken"),
    ] {
        let price: GasPrice = text.parse().unwrap();
        assert_eq!((price.denom(), price.fee(100)), (denom, 10), "{text}");
        assert_eq!(price.to_string(), text);
    }
}

#[test]
fn an_amount_is_an_integer_or_a_string_of_digits() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let read = |value: &str| {
        fs::write(&file, format!("a = {value}")).unwrap();
        config::read::<BTreeMap<String, Amount>>(file.path())
            .ok()
            .map(|table| table["a"].0)
    };
    assert_eq!(read("1_000"), Some(1000));
    assert_eq!(read(&format!("'{}'", u128::MAX)), Some(u128::MAX));
    for value in ["-1", "1.5", "'5inj'", "''", &format!("'{}0'", u128::MAX)] {
        assert_eq!(read(value), None, "{value}");
    }
}

#[test]
fn a_url_shows_only_its_origin() {
    let url: HttpUrl = "https://me:pw@[::1]:8443/path?token".parse().unwrap();
    assert_eq!(
        format!("{url} {url:?}"),
        "https://[::1]:8443 https://[::1]:8443"
    );
    for text in [
        "localhost:26657",
        "tcp://a:1",
        "http://",
        "http://a:99999",
        "http://me:p/w@a",
    ] {
        assert!(text.parse::<HttpUrl>().is_err(), "{text}");
    }
}

#[test]
fn a_bad_url_table_is_refused_without_its_tokens() {
    for (keys, expected) in [
        ("headers = 't0ken'", ".headers`: invalid type: string"),
        ("headers = ['a: t0ken']", ".headers`: invalid type: seq"),
        ("headers.a = 31337", ".headers.a`: invalid type: a number"),
        ("headers.a = ' '", ".headers.a`: expected a token"),
        ("headers.a.env = 'a t0ken'", ".headers.a.env`: expected"),
        ("headers = { 'a: t0ken' = 'b' }", ".headers`: expected a h"),
        ("headers = { a = 't0ken', A = 'b' }", ".headers`: the head"),
        ("header.a = 't0ken'", ".header`: unknown field"),
        ("ca_file = 'ca.pem'", "`: expected an https URL"),
    ] {
        let table = format!("{{ url = 'http://a/t0ken', {keys} }}");
        let expected = format!(", line 3, `chain.rpc{expected}");
        assert_refused(with_endpoint(&table), &expected);
    }
    let unquoted = "{ url = 'http://a', headers.a = t0ken }";
    assert_refused(with_endpoint(unquoted), ", line 3");
}

#[test]
fn the_cap_on_the_gas_price_is_tenfold_unless_it_is_given() {
    let price = |line: &str| load(format!("{CHAIN}{line}")).unwrap().chain.gas_price;
    assert_eq!(price("max_gas_price = '0.25uatom'"), price(""));
    let fixed = price("max_gas_price = '0.025uatom'");
    assert_ne!(fixed, price(""));
    assert_eq!(fixed.to_string(), "0.025uatom");
}

#[test]
fn the_cap_must_be_a_price_that_is_no_lower_and_in_the_same_denomination() {
    for (cap, expected) in [
        ("'5'", "6, `chain.max_gas_price`: expected a price"),
        ("0.5", "6, `chain.max_gas_price`: invalid type"),
        (
            "'0.02uatom'",
            "1, `chain`: `max_gas_price` is 0.02uatom, and must be at least",
        ),
        (
            "'1inj'",
            "1, `chain`: `max_gas_price` is in inj, and must be in uatom",
        ),
    ] {
        let text = format!("{CHAIN}max_gas_price = {cap}");
        assert_refused(text, &format!(", line {expected}"));
    }
}

#[test]
fn the_example_of_version_0_1_0_loads_with_and_without_its_commented_defaults() {
    let released = include_str!("lookout-0.1.0.toml");
    let is_setting = |line: &&str| {
        let key = line.split_once(" = ").map_or("", |(key, _)| key);
        !["", "node"].contains(&key)
            && !line.ends_with('.')
            && key.chars().all(|c| c.is_ascii_lowercase() || c == '_')
    };
    let uncommented = released
        .lines()
        .map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line));
    let full = Vec::from_iter(uncommented).join("\n");
    for (text, has_webhook) in [(released, false), (&full, true)] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lookout.toml");
        std::fs::write(&path, text).unwrap();
        let Profile { chain, watch, .. } = Profile::load(&path).unwrap();
        assert_eq!(chain.gas_price.to_string(), "0.025ustake");
        assert_eq!(chain.rpc[0].expose(), "http://127.0.0.1:26657");
        assert_eq!(watch.unwrap().webhook.is_some(), has_webhook);
    }
}
