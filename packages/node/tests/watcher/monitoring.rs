use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use lookout_node::watch::Concern;
use lookout_tests::{Protocol, account, node};
use serde_json::{Value, json};

use crate::net::{FROM_CHAIN, Net, SILENCED};

/// A webhook's setting, and the bodies that are posted to it.
pub fn webhook() -> (String, Receiver<Value>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let setting = format!("webhook = 'http://{}/'", listener.local_addr().unwrap());
    let (sender, bodies) = mpsc::channel();
    thread::spawn(move || {
        for stream in listener.incoming() {
            let mut stream = BufReader::new(stream.unwrap());
            let head = (&mut stream).lines().map(Result::unwrap);
            let head: Vec<_> = head.take_while(|line| !line.is_empty()).collect();
            let length = |line: &String| {
                let line = line.to_lowercase();
                line.strip_prefix("content-length: ")?.parse().ok()
            };
            let mut body = vec![0; head.iter().find_map(length).unwrap()];
            stream.read_exact(&mut body).unwrap();
            let _ = sender.send(serde_json::from_slice(&body).unwrap());
            let reply = b"HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n";
            stream.get_mut().write_all(reply).unwrap();
        }
    });
    (setting, bodies)
}

/// Stops a watcher, which first posts what is waiting, and gives its messages of one kind.
pub fn all_heard(
    net: &mut Net,
    number: usize,
    bodies: &Receiver<Value>,
    event: &str,
) -> Vec<Value> {
    net.kill(number);
    (bodies.try_iter().filter(|body| body["event"] == event)).collect()
}

#[track_caller]
pub fn expect(bodies: &Receiver<Value>, fields: Value) {
    let body = bodies.recv_timeout(Duration::from_secs(60)).unwrap();
    for (key, value) in fields.as_object().unwrap() {
        assert_eq!(&body[key], value, "{key} of {body}");
    }
}

#[test]
fn the_webhook_hears_once_of_each_alert_slash_and_low_balance_even_across_a_restart() {
    let (hook, bodies) = webhook();
    let settings = format!("{SILENCED}\n{hook}\nmin_fee_balance = 5000000");
    let mut net = Net::new(Protocol::Lockstep.with_stakes(&[350, 500]));
    net.watch(1, &settings);
    net.watch(2, FROM_CHAIN);
    net.break_feed("first");
    net.run_to(0, 8);
    let identity = json!({"version": 1, "chain_id": "lookout-test", "node": node(1)});
    let mut alert = json!({"event": "alert", "round": 0, "cause": "proven", "incident": "first"});
    (alert.as_object_mut().unwrap()).extend(identity.as_object().unwrap().clone());
    expect(&bodies, alert);
    expect(&bodies, json!({"event": "slashed", "amount": "100"}));

    net.kill(1);
    net.break_feed("second");
    net.run_to(2, 0);
    net.watch(1, &settings);
    net.run_to(3, 0);
    expect(&bodies, json!({"event": "alert", "round": 1}));
    expect(&bodies, json!({"event": "slashed", "round": 1}));
    expect(&bodies, json!({"event": "low_stake", "stake": "150"}));

    net.chain().fee_balance = 4_999_999;
    net.run_to(4, 0);
    expect(&bodies, json!({"event": "low_fee_balance"}));
    net.kill(1);
    assert_eq!(bodies.try_iter().count(), 0);
}

#[test]
fn health_names_whatever_would_keep_the_node_from_alerting() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    net.watch(1, FROM_CHAIN);
    net.try_watch(2, account("hot"), FROM_CHAIN).unwrap();
    net.watch(3, FROM_CHAIN);
    assert!(net.problem(1, Concern::Blocks).is_some());
    net.step();
    assert!(net.watchers[&1].health().report().healthy);
    let problem = |net: &Net, number, concern| net.problem(number, concern).unwrap();
    assert!(problem(&net, 2, Concern::Seat).contains("not the node's signer"));
    assert!(problem(&net, 3, Concern::Seat).contains("no stake"));

    net.chain().fee_balance = 7;
    net.suite().validator.set_broken(true);
    net.suite().unstake(1).unwrap();
    net.run_to(4, 0);
    assert!(problem(&net, 1, Concern::Fees).contains("has 7 for fees"));
    assert!(problem(&net, 1, Concern::Evidence).contains("out of order"));
    assert!(problem(&net, 1, Concern::Seat).contains("off duty"));
}

#[test]
fn a_watcher_that_stops_working_through_blocks_turns_unhealthy_by_itself() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(1));
    net.watch(1, &format!("{FROM_CHAIN}\nstall_seconds = 1"));
    net.step();
    thread::sleep(Duration::from_millis(1_100));
    let problem = net.problem(1, Concern::Blocks).unwrap();
    assert!(problem.contains("no new block"), "{problem}");
}

#[test]
fn metrics_follow_the_node() {
    let mut net = Net::new(Protocol::Lockstep.with_nodes(2));
    net.watch(1, FROM_CHAIN);
    net.watch(2, SILENCED);
    net.break_feed("stale");
    net.run_to(1, 1);
    let [honest, silenced] = [1, 2].map(|number| net.watchers[&number].metrics().render(true));
    let sent = r#"lookout_transactions_total{action="alert",outcome="sent"} 1"#;
    for (text, line) in [
        (&honest, sent),
        (&honest, "lookout_slashes_total 0"),
        (&silenced, "lookout_slashes_total 1"),
        (&silenced, "lookout_alerts_total 1"),
        (&silenced, "lookout_stake 900.0"),
        (&silenced, "lookout_height 1010.0"),
    ] {
        assert!(text.lines().any(|each| each == line), "{line} in {text}");
    }
}
