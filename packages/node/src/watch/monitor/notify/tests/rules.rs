//! What each service demands of a post, and what in one would mention somebody.

use serde_json::{Value, json};

use super::mock::Post;

type Verdict = Result<(), &'static str>;

pub const BOT_TOKEN: &str = "123456:s3cret-of_the-bot";
pub const ROUTING_KEY: &str = "s3cret0123456789abcdef0123456789";

pub fn slack(post: &Post) -> Verdict {
    let text = text(&post.body["text"], 40_000).ok_or("no_text")?;
    require(!text.contains(['<', '>']), "markup")?;
    let is_entity = |rest: &str| ["amp;", "lt;", "gt;"].iter().any(|it| rest.starts_with(it));
    require(text.split('&').skip(1).all(is_entity), "a bare ampersand")?;
    require(!names_somebody(text), "a mention")
}

pub fn discord(post: &Post) -> Verdict {
    let content = text(&post.body["content"], 2000).ok_or("content of 1 to 2000 characters")?;
    let mentions = &post.body["allowed_mentions"];
    require(*mentions == json!({ "parse": [] }), "mentions are allowed")?;
    let code = (content.strip_prefix("```\n")).and_then(|rest| rest.strip_suffix("\n```"));
    require(code.is_some_and(|code| !code.contains('`')), "Markdown")
}

pub fn telegram(Post { target, body, .. }: &Post) -> Verdict {
    let method = format!("/bot{BOT_TOKEN}/sendMessage");
    require(*target == method, "Not Found")?;
    require(!body["chat_id"].is_null(), "chat_id is empty")?;
    let text = text(&body["text"], 4096).ok_or("text of 1 to 4096 characters")?;
    require(body["parse_mode"].is_null(), "markup")?;
    let whole = json!([{ "type": "pre", "offset": 0, "length": text.encode_utf16().count() }]);
    require(body["entities"] == whole, "commands and links are live")?;
    require(!names_somebody(text), "a mention")
}

pub fn pagerduty(Post { target, body, .. }: &Post) -> Verdict {
    require(target == "/v2/enqueue", "Not Found")?;
    require(body["routing_key"] == ROUTING_KEY, "Invalid routing key")?;
    text(&body["dedup_key"], 255).ok_or("dedup_key")?;
    if body["event_action"] == "resolve" {
        return Ok(());
    }
    require(body["event_action"] == "trigger", "event_action")?;
    let payload = &body["payload"];
    text(&payload["summary"], 1024).ok_or("summary")?;
    text(&payload["source"], usize::MAX).ok_or("source")?;
    let severities = ["critical", "error", "warning", "info"].map(Value::from);
    require(severities.contains(&payload["severity"]), "severity")
}

fn text(value: &Value, max_units: usize) -> Option<&str> {
    (value.as_str()).filter(|text| (1..=max_units).contains(&text.encode_utf16().count()))
}

fn names_somebody(text: &str) -> bool {
    (text.split('@').skip(1)).any(|rest| rest.starts_with(char::is_alphanumeric))
}

fn require(holds: bool, rule: &'static str) -> Verdict {
    holds.then_some(()).ok_or(rule)
}
