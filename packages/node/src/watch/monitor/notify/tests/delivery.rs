use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use super::super::QUEUE;
use super::mock::Mock;
use super::{Message, alert, rules, start, unhealthy};

fn slack(mock: &Mock, more: &str) -> String {
    format!("{{ service = 'slack', url = '{}' {more} }}", mock.url)
}

/// Gives this answer once, and then accepts.
fn balking(head: &'static str, body: &str) -> Mock {
    let mut first = Some((head, body.to_owned()));
    Mock::start(move |_| first.take().unwrap_or(("200 OK", String::new())))
}

#[test]
fn a_post_is_repeated_after_the_pause_that_the_receiver_asks_for() {
    let cases = [
        (balking("429 X\r\nretry-after: 2", ""), 2000),
        (balking("429 X", r#"{"retry_after":1.5}"#), 1500),
        (
            balking("429 X", r#"{"parameters":{"retry_after":2}}"#),
            2000,
        ),
        (balking("429 X", ""), 1000),
        (balking("503 X", ""), 1000),
    ];
    let tables = cases.each_ref().map(|(mock, _)| slack(mock, ""));
    let webhook = start("", &tables.join(","));
    webhook.announce(&alert(1, "stale"));
    for (mock, millis) in cases {
        let (refused, repeated) = (mock.next().0, mock.accepted());
        assert_eq!(refused.body, repeated.body);
        assert!(repeated.at - refused.at >= Duration::from_millis(millis));
    }
}

#[test]
fn a_refusal_or_an_endless_pause_loses_only_that_message() {
    for head in ["400 X", "403 X", "404 X", "429 X\r\nretry-after: 86400"] {
        let mock = balking(head, "");
        let webhook = start("", &slack(&mock, ""));
        webhook.announce(&alert(1, "first"));
        webhook.announce(&alert(2, "second"));
        mock.next();
        assert!(mock.accepted().body.to_string().contains("second"));
        assert_eq!(webhook.metrics.webhook_failures.get(), 1);
    }
}

#[test]
fn a_stuck_receiver_holds_up_neither_another_nor_the_caller() {
    let (release, gate) = mpsc::channel::<()>();
    let stuck = Mock::start(move |_| {
        let _ = gate.recv();
        ("200 OK", String::new())
    });
    let prompt = Mock::enforcing(rules::slack);
    let webhook = start("", &[slack(&stuck, ""), slack(&prompt, "")].join(","));
    for round in 0..QUEUE as u64 + 2 {
        webhook.announce(&alert(round, "stale"));
        prompt.accepted();
    }
    assert_eq!(stuck.unread(), 0);
    assert!(webhook.metrics.webhook_failures.get() >= 1);
    drop(release);
}

#[test]
fn a_receiver_gets_only_its_events_from_whichever_thread() {
    let mock = Mock::enforcing(rules::slack);
    let more = ", events = ['unhealthy'], headers = { X-Team = 'ops' }";
    let webhook = Arc::new(start("", &slack(&mock, more)));
    for message in [alert(1, "stale"), unhealthy("rpc"), Message::Recovered {}] {
        let webhook = Arc::clone(&webhook);
        (thread::spawn(move || webhook.announce(&message)).join()).unwrap();
    }
    drop(webhook);
    let post = mock.accepted();
    assert!(post.body.to_string().contains("unhealthy: rpc"));
    assert!(post.headers.contains(&"x-team: ops".into()));
    assert_eq!(mock.unread(), 0);
}
