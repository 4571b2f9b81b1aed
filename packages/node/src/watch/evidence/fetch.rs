//! One request to a source outside the chain.

use std::process::Command;
use std::time::Duration;

use cosmwasm_std::{Binary, HexBinary};
use lookout_redstone::MAX_PAYLOAD_BYTES;

use super::command;
use crate::config::HttpUrl;
use crate::http::Http;
use crate::watch::{Encoding, EvidenceSource, Polling};

enum Origin {
    Url(Http, HttpUrl),
    Command(Box<dyn Fn() -> Command + Send>),
}

pub(in crate::watch) struct Fetcher {
    origin: Origin,
    polling: Polling,
    max_bytes: usize,
}

impl Fetcher {
    /// `None` for the chain itself. A command does not inherit the variables in `secrets`.
    pub fn new(source: &EvidenceSource, max_bytes: u32, secrets: &[String]) -> Option<Self> {
        let (origin, polling) = match source.clone() {
            EvidenceSource::Chain => return None,
            EvidenceSource::Url(url, polling) => {
                (Origin::Url(Http::new(timeout(polling)), url), polling)
            }
            EvidenceSource::Command {
                program,
                args,
                dir,
                polling,
            } => {
                let secrets = secrets.to_vec();
                let make = move || command::prepare(&program, &args, &dir, &secrets);
                (Origin::Command(Box::new(make)), polling)
            }
        };
        Some(Self {
            origin,
            polling,
            max_bytes: max_bytes as usize,
        })
    }

    pub fn interval(&self) -> Duration {
        Duration::from_millis(self.polling.interval_ms.get().into())
    }

    /// `None` when the source says that all is well.
    pub fn fetch(&self) -> Result<Option<Binary>, String> {
        // Hex is the longest spelling; the rest is room for line ends.
        let limit = 3 * self.max_bytes.max(MAX_PAYLOAD_BYTES) + 16;
        let reply = match &self.origin {
            Origin::Url(http, url) => http.get(url, limit).map_err(|error| error.to_string())?,
            Origin::Command(make) => command::output(make(), timeout(self.polling), limit)?,
        };
        let evidence = decode(reply, self.polling.encoding)?;
        // Only some packages of a RedStone report are sent.
        if lookout_redstone::parse(&evidence).is_err() {
            require_size(&evidence, self.max_bytes)?;
        }
        Ok((!evidence.is_empty()).then_some(evidence))
    }
}

pub(super) fn require_size(evidence: &[u8], max_bytes: usize) -> Result<(), String> {
    if evidence.len() <= max_bytes {
        return Ok(());
    }
    Err(format!(
        "the evidence has {} bytes, and the contract takes at most {max_bytes}",
        evidence.len()
    ))
}

fn timeout(polling: Polling) -> Duration {
    Duration::from_millis(polling.timeout_ms.get().into())
}

fn decode(reply: Vec<u8>, encoding: Encoding) -> Result<Binary, String> {
    let text = || -> String {
        let text = String::from_utf8_lossy(&reply);
        let is_spacing = |c: char| c.is_whitespace() || c == '\u{feff}';
        text.split(is_spacing).collect()
    };
    match encoding {
        Encoding::Raw => Ok(reply.into()),
        Encoding::Text => Ok(reply.trim_ascii().into()),
        Encoding::Hex => HexBinary::from_hex(text().trim_start_matches("0x"))
            .map(Binary::from)
            .map_err(|_| "the reply is not hex".into()),
        Encoding::Base64 => {
            Binary::from_base64(&text()).map_err(|_| "the reply is not base64".into())
        }
    }
}
