use std::fs;

use lookout_node::watch::{Concern, WatchConfig};
use lookout_tests::Protocol;

use crate::net::Net;

fn running(script: &str, more: &str) -> Net {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.suite().validator.incident("stale");
    fs::write(net.home.path().join("source.sh"), script).unwrap();
    let settings = "[evidence]\nsource = 'command'\ncommand = ['sh', 'source.sh']";
    net.watch(1, &format!("{settings}\n{more}"));
    net
}

#[test]
fn a_command_gives_evidence_in_any_encoding() {
    for (script, encoding) in [
        ("printf stale", "raw"),
        ("echo stale", "text"),
        (r"printf '0x7374\r\n616C65\r\n'", "hex"),
        ("echo c3RhbGU=", "base64"),
    ] {
        let mut net = running(script, &format!("encoding = '{encoding}'"));
        net.suite().go_to(0, 0);
        net.step_until(|net| !net.chain().mempool.is_empty());
        net.mine();
        assert_eq!(net.suite().alerted_rounds(), [0], "{encoding}");
    }
}

#[test]
fn a_source_that_misbehaves_makes_the_watcher_unhealthy_and_says_how() {
    for (script, more, complaint) in [
        ("echo no route >&2; exit 3", "", "no route"),
        ("sleep 600", "timeout_ms = 50", "more than 50 ms"),
        ("sleep 600 & echo", "timeout_ms = 50", "more than 50 ms"),
        ("yes", "", "wrote more than"),
        ("printf %065d 0", "", "65 bytes"),
        ("echo stale", "encoding = 'hex'", "not hex"),
        (r#"echo "key=$CARGO_PKG_NAME." >&2; false"#, "", "key=."),
    ] {
        let mut net = running(script, more);
        net.step_until(|net| net.problem(1, Concern::Evidence).is_some());
        let problem = net.problem(1, Concern::Evidence).unwrap();
        assert!(problem.contains(complaint), "{script}: {problem}");
    }
}

#[test]
fn a_source_that_recovers_is_healthy_again() {
    let mut net = running("cat mended", "interval_ms = 10");
    net.step_until(|net| net.problem(1, Concern::Evidence).is_some());
    fs::write(net.home.path().join("mended"), "").unwrap();
    net.step_until(|net| net.watchers[&1].health().report().healthy);
}

#[test]
fn a_source_takes_only_its_own_keys() {
    for (table, complaint) in [
        ("source = 'url'", "needs `url`"),
        ("source = 'command', command = []", "needs `command"),
        ("source = 'chain', interval_ms = 5", "no other key"),
        ("source = 'url', url = ['http://127.0.0.1']", "one URL"),
        ("source = 'chain', api_key = 'k'", "only the source"),
        ("source = 'redstone'", "needs `api_key`, `url` or both"),
        ("source = 'redstone', url = []", "1 to 8 gateways"),
        ("source = 'redstone', url = ['ftp://x']", "http or https"),
        ("source = 'redstone', api_key = ''", "it is empty"),
        ("source = 'redstone', api_key = 1234", "type: a number,"),
        ("source = 'redstone', feed = ''", "without spaces"),
        ("source = 'redstone', encoding = 'hex'", "no `encoding`"),
        ("source = 'file'", "unknown variant"),
    ] {
        let parsed = toml::from_str::<WatchConfig>(&format!("evidence = {{ {table} }}"));
        let error = parsed.unwrap_err().to_string();
        assert!(error.contains(complaint), "{error}");
    }
}

#[test]
fn a_source_whose_evidence_is_always_refused_is_unhealthy_until_it_is_mended() {
    let mut net = running("cat mended || printf nonsense", "interval_ms = 10");
    net.step_until(|net| net.problem(1, Concern::Validator).is_some());
    let problem = net.problem(1, Concern::Validator).unwrap();
    assert!(problem.contains("keeps refusing"), "{problem}");
    fs::write(net.home.path().join("mended"), "").unwrap();
    net.step_until(|net| net.watchers[&1].health().report().healthy);
}
