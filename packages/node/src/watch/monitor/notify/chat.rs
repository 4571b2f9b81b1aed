//! A message as Slack, Discord and Telegram take it. Its text can neither mention nor format.

use serde_json::{Value, json};

use super::Message;
use super::receiver::ChatId;
use crate::watch::state::Identity;

/// With the sender's name, this fits Discord's 2000 characters. Even doubled by
/// [`without_mentions`], it fits Telegram's 4096.
const MAX_HEADLINE_BYTES: usize = 1600;
/// Discord's flag for showing no previews of links.
const SUPPRESS_EMBEDS: u32 = 1 << 2;

pub(super) fn slack(from: &Identity, message: &Message) -> Value {
    json!({
        "text": for_slack(&signed(from, message)),
        "mrkdwn": false,
        "parse": "none",
        "unfurl_links": false,
        "unfurl_media": false,
    })
}

/// Discord cannot turn Markdown off, but leaves a code block alone. Only a backtick could end that.
pub(super) fn discord(from: &Identity, message: &Message) -> Value {
    json!({
        "content": format!("```\n{}\n```", signed(from, message).replace('`', "'")),
        "allowed_mentions": { "parse": [] },
        "flags": SUPPRESS_EMBEDS,
    })
}

/// Telegram finds @names, /commands and links even in plain text, but not within `pre`.
pub(super) fn telegram(chat_id: &ChatId, from: &Identity, message: &Message) -> Value {
    let text = without_mentions(&signed(from, message));
    json!({
        "chat_id": chat_id,
        "entities": [{ "type": "pre", "offset": 0, "length": text.encode_utf16().count() }],
        "text": text,
        "link_preview_options": { "is_disabled": true },
    })
}

/// Slack's mentions and links begin with `<`. Services that imitate its API act on a bare `@name`.
pub(super) fn for_slack(text: &str) -> String {
    let text = text.replace('&', "&amp;");
    without_mentions(&text.replace('<', "&lt;").replace('>', "&gt;"))
}

/// A space of no width parts each `@` from the name after it.
fn without_mentions(text: &str) -> String {
    text.replace('@', "@\u{200b}")
}

fn signed(from: &Identity, message: &Message) -> String {
    let headline = headline(from, message, MAX_HEADLINE_BYTES);
    format!("{headline}\nnode {}", from.node)
}

pub(super) fn headline(from: &Identity, message: &Message, max_bytes: usize) -> String {
    let text = format!("Lookout on {}: {}", from.chain_id, message.text());
    one_line(&text, max_bytes)
}

/// A limit in bytes holds whether a service counts bytes, characters or UTF-16 units.
pub(super) fn one_line(text: &str, max_bytes: usize) -> String {
    let mut line = text.replace(steers, " ");
    if line.len() > max_bytes {
        line.truncate(line.floor_char_boundary(max_bytes - '…'.len_utf8()));
        line.push('…');
    }
    line
}

/// Control characters, and those that break a line or turn its direction.
fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
