use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::thread;

use serde_json::{Value, json};

use crate::folder::Folder;

const CHAIN: &str = "[chain]
id = 'test-1'
rpc = ['http://127.0.0.1:1']
prefix = 'cosmos'
gas_price = '1uatom'
";

/// Answers every post with `status`, and quotes its target and its routing key.
fn echo(status: u16) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let mut reader = BufReader::new(&stream);
            let lines = reader.by_ref().lines().map(Result::unwrap);
            let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
            let length = |line: &String| line.strip_prefix("content-length: ")?.parse().ok();
            let mut body = vec![0; head.iter().find_map(length).unwrap()];
            reader.read_exact(&mut body).unwrap();
            let key = &serde_json::from_slice::<Value>(&body).unwrap()["routing_key"];
            let said = format!("not for {} {key}", head[0]);
            write!(stream, "HTTP/1.0 {status} X\r\n\r\n{said}").unwrap();
        }
    });
    url
}

fn folder(tables: &str) -> Folder {
    let folder = Folder::new();
    folder.write("lookout.toml", format!("{CHAIN}{tables}"));
    folder
}

#[test]
fn every_receiver_gets_the_test_whatever_its_events() {
    let url = echo(200);
    let folder = folder(&format!(
        "[watch]\nevidence.source = 'chain'\nwebhook = '{url}'
         [[notify]]\nservice = 'slack'\nurl = '{url}'\nevents = ['slashed']"
    ));
    let expected = json!({"receivers": [
        {"name": "watch.webhook", "service": "webhook", "error": null},
        {"name": "notify #1", "service": "slack", "error": null},
    ]});
    assert_eq!(folder.json("notify test"), expected);
}

#[test]
fn each_failure_is_explained_without_its_secret() {
    let (good, bad) = (echo(200), echo(401));
    let folder = folder(&format!(
        "[[notify]]\nservice = 'discord'\nurl = '{good}'
         [[notify]]\nservice = 'slack'\nurl.env = 'HOOK'
         [[notify]]\nservice = 'telegram'\nurl = '{bad}'\ntoken = '1:s3cret'\nchat_id = '@ops'
         [[notify]]\nservice = 'pagerduty'\nurl = '{bad}'\nrouting_key = 's3cret'
         [[notify]]\nservice = 'telegram'\nurl = '{bad}'\ntoken = 's3cret/..'\nchat_id = 1
         [[notify]]\nservice = 'webhook'\nurl.env = 'LOOKOUT_UNSET'"
    ));
    let mut command = folder.command("notify test");
    let output = command.env("HOOK", format!("{bad}/T0/s3cret-path"));
    let output = output.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    for part in [
        "notify #1 (discord): accepted",
        &format!("notify #2 (slack): failed: {bad}: HTTP status 401: not for POST <hidden>"),
        &format!("notify #3 (telegram): failed: {bad}: HTTP status 401"),
        &format!("notify #4 (pagerduty): failed: {bad}: HTTP status 401"),
        "notify #5 (telegram): failed: for `token`: expected one word",
        "for `url`: the environment variable LOOKOUT_UNSET is not set",
        "error: the test failed for 5 of 6",
    ] {
        assert!(shown.contains(part), "no {part:?} in: {shown}");
    }
    assert!(!shown.contains("s3cret"), "{shown}");
}

#[test]
fn a_config_without_receivers_fails_the_test() {
    folder("").assert_refused("notify test", &["names no receiver"]);
}
