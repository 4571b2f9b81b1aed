//! Requests to a source outside the chain.

use std::process::Command;
use std::time::Duration;
use std::{panic, thread};

use cosmwasm_std::{Binary, HexBinary};
use lookout_redstone::MAX_PAYLOAD_BYTES;

use super::answer::{Answer, merge};
use super::gateway::Order;
use super::{Samples, command};
use crate::config::{Gateways, HttpUrl};
use crate::http::Http;
use crate::redstone::Gateway;
use crate::watch::bundled::Bundled;
use crate::watch::view::View;
use crate::watch::{Encoding, EvidenceSource, Link, Polling, Result, WatchError};

/// Makes one request each time that it is called.
pub(super) type Origin = Box<dyn FnMut() -> Answer + Send>;

pub(in crate::watch) struct Fetcher {
    /// Several if they are gateways. Each is asked apart, so that a slow one delays no other.
    pub(super) origins: Vec<Origin>,
    pub(super) interval: Duration,
}

impl Fetcher {
    /// `None` for the chain itself. A command does not inherit the variables in `secrets`.
    pub fn new(
        source: &EvidenceSource,
        view: &View<impl Link>,
        secrets: &[String],
    ) -> Result<Option<Self>> {
        let max_bytes = view.post.config.params.max_evidence_bytes as usize;
        let (origins, polling) = match source.clone() {
            EvidenceSource::Chain => return Ok(None),
            EvidenceSource::Url(url, polling) => match url.gateways() {
                Some(settings) => (gateways(settings, polling, view, max_bytes)?, polling),
                None => (vec![get(url, polling, max_bytes)], polling),
            },
            EvidenceSource::Command {
                program,
                args,
                dir,
                polling,
            } => {
                let secrets = secrets.to_vec();
                let make = move || command::prepare(&program, &args, &dir, &secrets);
                (vec![run(make, polling, max_bytes)], polling)
            }
        };
        let interval = Duration::from_millis(polling.interval_ms.get().into());
        Ok(Some(Self { origins, interval }))
    }

    /// Asks once. Gives the evidence, and the problems of the gateways that others make up for.
    pub fn try_out(self) -> Result<(Vec<Binary>, Vec<String>)> {
        let requests = Vec::from_iter(self.origins.into_iter().map(thread::spawn));
        let answers = requests.into_iter().map(|request| {
            let Answer { evidence, outcome } =
                (request.join()).unwrap_or_else(|cause| panic::resume_unwind(cause));
            Samples {
                evidence: Vec::from_iter(evidence),
                last: Some(outcome),
            }
        });
        let answers = Vec::from_iter(answers);
        let problems = Vec::from_iter(answers.iter().filter_map(|each| each.last.clone()?.err()));
        let Samples { evidence, last } = merge(answers);
        last.transpose().map_err(WatchError::Evidence)?;
        Ok((evidence, problems))
    }
}

fn gateways(
    settings: &Gateways,
    polling: Polling,
    view: &View<impl Link>,
    max_bytes: usize,
) -> Result<Vec<Origin>> {
    let terms = match Bundled::find(view)? {
        Some(Bundled::PriceDeviation(terms)) => Some(terms),
        _ => None,
    };
    let order = Order::new(settings, terms, max_bytes).map_err(WatchError::Evidence)?;
    let origin = |url| -> Origin {
        let mut gateway = Gateway::new(url, &settings.data_service, timeout(polling));
        let order = order.clone();
        Box::new(move || order.place(&mut gateway))
    };
    Ok(settings.urls.iter().map(origin).collect())
}

fn get(url: HttpUrl, polling: Polling, max_bytes: usize) -> Origin {
    let http = Http::new(timeout(polling));
    let request = move |limit| http.get(&url, limit).map_err(|error| error.to_string());
    spelled(request, polling.encoding, max_bytes)
}

fn run(make: impl Fn() -> Command + Send + 'static, polling: Polling, max_bytes: usize) -> Origin {
    let request = move |limit| command::output(make(), timeout(polling), limit);
    spelled(request, polling.encoding, max_bytes)
}

/// An origin whose reply, of at most the size that `request` is given, spells the evidence.
fn spelled(
    request: impl Fn(usize) -> Result<Vec<u8>, String> + Send + 'static,
    encoding: Encoding,
    max_bytes: usize,
) -> Origin {
    // Hex is the longest spelling; the rest is room for line ends.
    let limit = 3 * max_bytes.max(MAX_PAYLOAD_BYTES) + 16;
    let fetch = move || -> Result<_, String> {
        let evidence = decode(request(limit)?, encoding)?;
        // Only some packages of a RedStone report are sent.
        if lookout_redstone::parse(&evidence).is_err() {
            require_size(&evidence, max_bytes)?;
        }
        Ok((!evidence.is_empty()).then_some(evidence))
    };
    Box::new(move || fetch().into())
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
