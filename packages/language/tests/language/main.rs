mod expressions;
mod files;
mod mistakes;
mod places;
mod round_trip;

use lookout_condition::{Condition, Test};
use lookout_language::{Mistake, compile};

/// Its bytes are ade4a5f5803a439835c636395a8d648dee57b2fc.
const ADDRESS: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";
const REDSTONE: &str = "
[redstone]
signers = ['0x1111111111111111111111111111111111111111']
threshold = 1
";

/// A file of one condition. `@` in a reading stands for an address.
fn file(alert_if: &str, readings: &str) -> String {
    let readings = readings.replace('@', ADDRESS);
    format!("[[conditions]]\nname = 'c'\nalert_if = '''{alert_if} '''\n{readings}\n{REDSTONE}")
}

/// A file that declares those of some readings that `alert_if` names, or else `a`.
fn file_for(alert_if: &str) -> String {
    let known = [
        ("a", "{ supply = 'a' }"),
        ("b", "{ supply = 'b' }"),
        ("c", "{ supply = 'c' }"),
        ("scaled", "{ supply = 'c', decimals = 6 }"),
        ("owner", "{ admin = '@' }"),
        ("label", "{ contract = '@', item = 'i', type = 'text' }"),
        ("mode", "{ contract = '@', item = 'i', default = 'off' }"),
        ("eth", "{ redstone = 'ETH' }"),
    ];
    let words = Vec::from_iter(alert_if.split(|c: char| !c.is_ascii_alphanumeric()));
    let mut used = Vec::from_iter(known.iter().filter(|(name, _)| words.contains(name)));
    used.extend(used.is_empty().then_some(&known[0]));
    let lines = used
        .iter()
        .map(|(name, it)| format!("read.{name} = {it}\n"));
    file(alert_if, &String::from_iter(lines))
}

#[track_caller]
fn condition(file: &str) -> Condition {
    let compiled = compile(file).unwrap_or_else(|mistake| panic!("{mistake}"));
    compiled.conditions[0].clone()
}

#[track_caller]
fn test(alert_if: &str) -> Test {
    condition(&file_for(alert_if)).alert_if
}

/// `§` marks the place at which the file must be refused.
#[track_caller]
fn refused(marked: &str, reason: &str) -> Mistake {
    let (before, _) = marked.split_once('§').expect("a mark");
    let line = Vec::from_iter(before.trim_start_matches('\u{feff}').split('\n'));
    let place = (line.len(), line[line.len() - 1].chars().count() + 1);
    let mistake = compile(&marked.replace('§', "")).expect_err(marked);
    assert!(mistake.reason.contains(reason), "{reason}: {mistake}");
    assert_eq!((mistake.line, mistake.column), place, "{mistake}");
    mistake
}
