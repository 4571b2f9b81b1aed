//! `lookout inspect attestation`: what a genuine Nitro attestation document says.

use std::collections::BTreeMap;
use std::fmt;
use std::time::SystemTime;

use anyhow::{Result, anyhow};
use cosmwasm_std::HexBinary;
use lookout_nitro::{AWS_ROOT_SHA256, Document, Error};
use lookout_toolkit::terms::row;
use serde::Serialize;

use super::input::Input;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Check the certificates at this time [default: now]
    #[arg(long, value_name = "UNIX_SECONDS")]
    at: Option<u64>,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Report {
    module_id: String,
    timestamp_ms: u64,
    debug: bool,
    pcrs: BTreeMap<u8, HexBinary>,
    public_key: Option<HexBinary>,
    user_data: Option<HexBinary>,
    nonce: Option<HexBinary>,
}

pub fn run(Args { input, at, output }: Args) -> Result<()> {
    let bytes = input.read()?;
    let now = at.unwrap_or(SystemTime::UNIX_EPOCH.elapsed()?.as_secs());
    let document = lookout_nitro::verify(&bytes, &AWS_ROOT_SHA256, now).map_err(|error| {
        let advice = match (&error, lookout_nitro::parse_unverified(&bytes)) {
            (Error::OutOfDate { .. }, Ok(claimed)) => {
                format!(
                    "; to check it at its own time, pass --at {}",
                    claimed.timestamp_ms / 1000
                )
            }
            _ => String::new(),
        };
        anyhow!("{input} does not verify under the AWS root: {error}{advice}")
    })?;
    output.print(&Report::from(document))
}

impl From<Document<'_>> for Report {
    fn from(document: Document) -> Self {
        Self {
            module_id: document.module_id.into(),
            timestamp_ms: document.timestamp_ms,
            debug: document.is_debug(),
            pcrs: (document.pcrs.iter())
                .map(|(&index, pcr)| (index, pcr.into()))
                .collect(),
            public_key: document.public_key.map(Into::into),
            user_data: document.user_data.map(Into::into),
            nonce: document.nonce.map(Into::into),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "A genuine AWS Nitro attestation")?;
        row(f, "module", &self.module_id)?;
        row(f, "time (Unix ms)", self.timestamp_ms)?;
        for (index, pcr) in &self.pcrs {
            if pcr.iter().any(|&byte| byte != 0) {
                row(f, &format!("PCR{index}"), pcr)?;
            }
        }
        for (name, value) in [
            ("public key", &self.public_key),
            ("user data", &self.user_data),
            ("nonce", &self.nonce),
        ] {
            row(
                f,
                name,
                value.as_ref().map_or("none".into(), HexBinary::to_hex),
            )?;
        }
        if self.debug {
            writeln!(
                f,
                "\nwarning: the enclave ran in debug mode, so the verifier refuses it."
            )?;
        }
        Ok(())
    }
}
