//! Bad input to `condition`, and to `deploy` with conditions, is refused before a chain is asked.

use crate::deploy::{CHECK, RECOMMENDED, offline};
use crate::folder::{COSMOS_ADDRESS, Folder, PHRASE, dead_endpoint};

const CONDITIONS: &str = include_str!("../../../../examples/conditions.toml");
const VALIDATOR: &str = "[validator]\ncode = \"../artifacts/state-validator.wasm\"\n";

/// The example deploy file, with `tail` in place of its validator.
fn deploy_file(tail: &str) -> Folder {
    let (head, _) = RECOMMENDED.split_once("\n[validator]").unwrap();
    offline(&format!("{head}\n{tail}"), &[])
}

fn conditions_file(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.toml", text);
    folder
}

#[test]
fn a_mistake_is_shown_at_its_place_by_every_command() {
    let misspelt = CONDITIONS.replace("> reserves", "> resevres");
    let shown = [
        "column 22",
        "did you mean `reserves`?",
        "\n  alert_if = \"supply > resevres * 1.01\"\n                       ^",
    ];
    deploy_file(&format!("{VALIDATOR}{misspelt}")).assert_refused(CHECK, &shown);
    let folder = conditions_file(&misspelt);
    folder.assert_refused("condition eval a.toml", &shown);
    folder.assert_refused("condition replay a.toml --last 5", &["a.toml, line 15"]);
}

#[test]
fn the_example_conditions_compile_and_then_need_their_chain() {
    let parts = [
        "conditions are checked against their chain",
        "no RPC endpoint is usable",
    ];
    deploy_file(&format!("{VALIDATOR}{CONDITIONS}")).assert_refused(CHECK, &parts);
    let (folder, url) = (conditions_file(CONDITIONS), dead_endpoint());
    folder.assert_refused("condition eval a.toml", &["no chain is named", "--rpc"]);
    folder.assert_refused(&format!("condition eval a.toml --rpc {url}"), &[&url]);
}

#[test]
fn conditions_and_the_state_validator_go_only_together() {
    let other = "[validator]\ncode = '../artifacts/stale-feed.wasm'\n";
    let watched = "[watched_chain]\nid = 'b'\nrpc = ['http://b.invalid']";
    for (tail, words) in [
        (VALIDATOR.into(), "the file has no [[conditions]]"),
        (
            format!("{VALIDATOR}msg = {{}}\n{CONDITIONS}"),
            "takes no `msg`",
        ),
        (
            format!("{other}{CONDITIONS}"),
            "is not the contract lookout-state-validator",
        ),
        (
            format!("{other}max_age_seconds = 9"),
            "`max_age_seconds` is for a state validator",
        ),
        (
            format!("{other}msg = {{}}\n{watched}"),
            "`watched_chain` is for a state validator",
        ),
        (
            format!("{VALIDATOR}period_seconds = -1\n{CONDITIONS}"),
            "`validator.period_seconds`",
        ),
        (
            format!("{VALIDATOR}checkpoint_height = 0\n{CONDITIONS}"),
            "`validator.checkpoint_height`",
        ),
    ] {
        deploy_file(&tail).assert_refused(CHECK, &[words]);
    }
}

#[test]
fn curly_quotes_from_a_page_are_named() {
    let (pasted, words) = (
        CONDITIONS.replace("\"unbacked\"", "“unbacked”"),
        ["curly quotes"],
    );
    conditions_file(&pasted).assert_refused("condition eval a.toml", &words);
    deploy_file(&format!("{VALIDATOR}{pasted}")).assert_refused(CHECK, &words);
}

#[test]
fn a_misspelt_table_is_not_passed_over() {
    let folder = conditions_file(&CONDITIONS.replacen("[[conditions]]", "[[condition]]", 1));
    folder.assert_refused("condition eval a.toml", &["did you mean `conditions`?"]);
    let folder = conditions_file(&format!("{CONDITIONS}\n[watched-chain]\nid = 'b'"));
    folder.assert_refused("condition eval a.toml", &["did you mean `watched_chain`?"]);
}

#[test]
fn flags_that_make_no_sense_are_refused() {
    let folder = conditions_file(CONDITIONS);
    for (line, words) in [
        ("replay a.toml", "--from"),
        ("replay a.toml --from 9 --to 8", "--from 9 is after --to 8"),
        ("replay a.toml --from 9 --last 8", "cannot be used with"),
        ("replay a.toml --last 0", "--last"),
        ("replay a.toml --last 1 --jobs 0", "--jobs"),
        ("eval a.toml --height 1", "--height"),
        ("eval a.toml --rpc localhost", "an http or https URL"),
        ("eval b.toml", "cannot read b.toml"),
        ("eval a.toml --config b.toml", "cannot read b.toml"),
        ("keys inj1nothing", "not a bech32 address"),
        (
            &format!("keys {COSMOS_ADDRESS} --prefix 0xf"),
            "pairs of hex digits",
        ),
        (&format!("keys {COSMOS_ADDRESS} --limit 0"), "--limit"),
    ] {
        folder.assert_refused(&format!("condition {line}"), &[words]);
    }
}

#[test]
fn a_key_file_given_for_conditions_is_not_repeated() {
    let output = conditions_file(PHRASE)
        .command("condition eval a.toml")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("abandon"));
}
