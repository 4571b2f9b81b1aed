//! `--help` is each command's reference.

use std::fs;

use cosmwasm_std::Uint256;
use lookout_redstone::testing::{TestKey, payload};
use serde_json::Value;

use crate::deploy::{CHECK, RECOMMENDED, offline};
use crate::folder::{Folder, dead_endpoint};

const TEXTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/help");
const WIDTH: usize = 100;

fn help(folder: &Folder, command: &str, flag: &str) -> String {
    let output = folder.run(format!("{command} {flag}").trim());
    String::from_utf8(output.stdout).unwrap()
}

/// Every command under `family` that has none under itself, as in "keys new".
fn commands(folder: &Folder, family: &str) -> Vec<String> {
    let summary = help(folder, family, "-h");
    let Some((_, list)) = summary.split_once("\nCommands:\n") else {
        return vec![family.trim().into()];
    };
    (list.lines().map_while(|it| it.split_whitespace().next()))
        .filter(|name| *name != "help")
        .flat_map(|name| commands(folder, &format!("{family} {name}")))
        .collect()
}

/// The words of a command's long help, from the first line that begins with "JSON".
#[track_caller]
fn json_words(folder: &Folder, command: &str) -> Vec<String> {
    let text = help(folder, command, "--help");
    let Some((_, part)) = text.split_once("\nJSON") else {
        panic!("`{command} --help` does not describe its JSON");
    };
    let words = part.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.map(Into::into).collect()
}

#[test]
fn every_command_that_prints_json_describes_it_in_its_long_help_alone() {
    let folder = Folder::new();
    let commands = commands(&folder, "");
    assert!(commands.contains(&"guardian retry".into()), "{commands:?}");
    for command in commands {
        let summary = help(&folder, &command, "-h");
        assert!(!summary.contains("\nJSON"), "{summary}");
        if summary.contains("--json") {
            assert!(!json_words(&folder, &command).is_empty());
        }
    }
}

#[test]
fn the_texts_name_only_real_commands_and_fit_a_terminal() {
    let mut names = commands(&Folder::new(), "");
    names.push("--generate-only".into());
    let paths = fs::read_dir(TEXTS).unwrap().map(|it| it.unwrap().path());
    for path in paths.filter(|it| it.extension() == Some("txt".as_ref())) {
        for line in fs::read_to_string(path).unwrap().lines() {
            assert!(line.len() <= WIDTH, "too wide: {line}");
            for name in line
                .strip_prefix("== ")
                .iter()
                .flat_map(|it| it.split(", "))
            {
                assert!(names.contains(&name.into()), "no command is {name:?}");
            }
        }
    }
}

/// With all that the commands of `OFFLINE` read.
fn furnished() -> Folder {
    let (folder, url) = (offline(RECOMMENDED, &[]), dead_endpoint());
    let config = format!(
        "[chain]\nid = 'x'\nrpc = '{url}'\nprefix = 'inj'\ngas_price = '1inj'\n\
         [[notify]]\nservice = 'slack'\nurl = '{url}'"
    );
    folder.write("lookout.toml", config);
    let package = TestKey(1).package(1_800_000_000_000, &[("ETH", Uint256::one())]);
    folder.write("report", payload(&[package]));
    folder
}

/// A line for each shape of report that takes no chain.
const OFFLINE: [&str; 15] = [
    "demo",
    "plan --nodes 5 --penalty 100 --gain 900 --bribe 200",
    "plan --nodes 5 --gain 900",
    "plan --penalty 100 --gain 900",
    "simulate --protocol lockstep --nodes 2 --penalty 100 --alerters 1",
    "simulate --protocol commit-reveal --nodes 2 --penalty 100 --gain 900",
    "sweep --nodes 2",
    "inspect report ./report",
    "init --offline --file new.toml --rpc URL --chain-id x --prefix inj --gas-price 1inj \
     --key-type secp256k1",
    "keys new --file new.key",
    "keys show --key-env PHRASE",
    "keys new-vrf --file vrf.key",
    "keys show-vrf --file vrf.key",
    "guardian set-actions examples/deploy.toml --check",
    "notify test",
];

#[test]
fn each_key_that_a_command_prints_without_a_chain_is_in_its_help() {
    let folder = furnished();
    for line in OFFLINE.into_iter().chain([CHECK]) {
        let line = line.replace("URL", &dead_endpoint());
        let output = folder.command(&format!("{line} --json")).output().unwrap();
        let Ok(Value::Object(report)) = serde_json::from_slice(&output.stdout) else {
            panic!("`{line}` printed no report: {output:?}");
        };
        let words = json_words(&folder, &line);
        for key in report.keys() {
            assert!(words.contains(key), "`{line} --help` does not name {key}");
        }
    }
}
