use serde_json::json;

use super::mock::Mock;
use super::rules::{self, BOT_TOKEN, ROUTING_KEY};
use super::{Message, Webhook, alert, start, unhealthy};

const HOSTILE: &str = "<!channel> <@U1> <@&2> @everyone /start ```[a](https://a.example) &lt;\n🔔";

fn pagerduty(mock: &Mock, more: &str) -> Webhook {
    let keys = format!(
        "url = '{}/v2/enqueue', routing_key = '{ROUTING_KEY}'",
        mock.url
    );
    start("", &format!("{{ service = 'pagerduty', {keys} {more} }}"))
}

#[test]
fn each_service_accepts_hostile_text_of_any_length_and_mentions_nobody() {
    let telegram = format!("'telegram', token = '{BOT_TOKEN}', chat_id = -100123");
    let pagerduty = format!("'pagerduty', routing_key = '{ROUTING_KEY}'");
    for (service, mock, shown) in [
        ("'slack'", Mock::enforcing(rules::slack), "/text"),
        ("'discord'", Mock::enforcing(rules::discord), "/content"),
        (&telegram, Mock::enforcing(rules::telegram), "/text"),
        (
            &pagerduty,
            Mock::enforcing(rules::pagerduty),
            "/payload/summary",
        ),
    ] {
        let webhook = start(
            "",
            &format!("{{ service = {service}, url = '{}' }}", mock.url),
        );
        let floods = ["@", "&", "🔔", HOSTILE].map(|text| text.repeat(5000));
        for incident in floods.iter().map(String::as_str).chain([HOSTILE]) {
            webhook.announce(&alert(7, incident));
            let body = mock.accepted().body;
            let text = body.pointer(shown).unwrap().as_str().unwrap();
            assert!(text.contains("Lookout on test-1: round 7 raised an alert"));
            assert!(!text.contains("\n🔔") && body.to_string().contains("wasm1node"));
        }
    }
}

#[test]
fn the_webhook_escapes_its_text_and_no_other_field() {
    let mock = Mock::enforcing(rules::slack);
    start(&format!("webhook = '{}'", mock.url), "").announce(&alert(7, "<!here> & @all"));
    let expected = json!({
        "version": 1, "event": "alert", "round": 7, "height": 100, "cause": "proven",
        "incident": "<!here> & @all",
        "chain_id": "test-1", "contract": "wasm1contract", "node": "wasm1node",
        "text": "round 7 raised an alert: &lt;!here&gt; &amp; @\u{200b}all",
    });
    assert_eq!(mock.accepted().body, expected);
}

#[test]
fn the_webhook_may_point_at_discord() {
    let mock = Mock::enforcing(rules::discord);
    for path in ["api/webhooks/1/t", "api/v10/webhooks/1/t?thread_id=2"] {
        start(&format!("webhook = '{}/{path}'", mock.url), "").announce(&alert(7, HOSTILE));
        assert_eq!(mock.accepted().body["incident"], HOSTILE);
    }
}

#[test]
fn discord_is_asked_to_confirm_the_message() {
    let mock = Mock::enforcing(rules::discord);
    for (given, sent) in [
        ("/t", "/t?wait=true"),
        ("/t?thread_id=2", "/t?thread_id=2&wait=true"),
        ("/t?wait=true", "/t?wait=true"),
    ] {
        let table = format!("{{ service = 'discord', url = '{}{given}' }}", mock.url);
        start("", &table).announce(&alert(7, "stale"));
        assert_eq!(mock.accepted().target, sent);
    }
}

#[test]
fn recovery_resolves_the_incident_that_ill_health_opened_even_after_a_restart() {
    let mock = Mock::enforcing(rules::pagerduty);
    for message in [unhealthy("rpc"), unhealthy("fees"), Message::Recovered {}] {
        pagerduty(&mock, ", events = ['unhealthy']").announce(&message);
    }
    let bodies = [(); 3].map(|()| mock.accepted().body);
    let actions = bodies.each_ref().map(|body| &body["event_action"]);
    assert_eq!(actions, ["trigger", "trigger", "resolve"]);
    assert!((bodies.iter()).all(|body| body["dedup_key"] == bodies[0]["dedup_key"]));
}

#[test]
fn each_alert_is_an_incident_of_its_own() {
    let mock = Mock::enforcing(rules::pagerduty);
    let webhook = pagerduty(&mock, "");
    let [first, again, second] = [1, 1, 2].map(|round| {
        webhook.announce(&alert(round, "stale"));
        mock.accepted().body["dedup_key"].clone()
    });
    assert_eq!(first, again);
    assert_ne!(first, second);
}

#[test]
fn a_test_leaves_no_incident_open() {
    let mock = Mock::enforcing(rules::pagerduty);
    pagerduty(&mock, "").announce(&Message::Test {});
    let [trigger, resolve] = [(); 2].map(|()| mock.accepted().body);
    assert_eq!(trigger["payload"]["severity"], "info");
    assert_eq!(resolve["event_action"], "resolve");
    assert_eq!(resolve["dedup_key"], trigger["dedup_key"]);
}
