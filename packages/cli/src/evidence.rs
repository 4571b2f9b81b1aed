//! Evidence of an incident: where it comes from, and what the validator makes of it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use cosmwasm_std::Binary;
use lookout_api::validator::{EvidenceResponse, Incident, ValidatorQuery, Verdict};
use lookout_node::config::Settings;
use lookout_toolkit::conditions::StateValidator;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::input::read_at_most;
use lookout_toolkit::text::printable;

use crate::output::warn;

#[derive(clap::Args)]
pub struct EvidenceFlag {
    /// A file of the evidence's exact bytes [default: ask the validator, or prove a state validator's
    /// latest block]
    #[arg(long, value_name = "FILE")]
    evidence_file: Option<PathBuf>,
}

impl EvidenceFlag {
    /// `verb` is what is to be done with it.
    pub fn read(&self, contract: &Contract, settings: &Settings, verb: &str) -> Result<Binary> {
        if let Some(file) = &self.evidence_file {
            return from_file(contract, file);
        }
        if let Some(validator) = StateValidator::of(contract)? {
            let inspection = validator.inspect(contract, settings)?;
            inspection.problems.iter().for_each(warn);
            return inspection.evidence.with_context(|| {
                format!("no condition is proven in the latest block, so there is nothing to {verb}")
            });
        }
        (from_validator(contract, None))
            .context("the validator gave no evidence; pass some with --evidence-file")?
            .with_context(|| {
                format!("the validator sees no incident, so there is nothing to {verb}")
            })
    }
}

fn from_file(contract: &Contract, file: &Path) -> Result<Binary> {
    let limit = contract.config.params.max_evidence_bytes;
    Ok(read_at_most(file, limit.into())?.into())
}

/// `None` if all is well. It fails for a validator that cannot see the condition on chain.
pub fn from_validator(contract: &Contract, at: Option<u64>) -> Result<Option<Binary>> {
    let (validator, query) = (
        &contract.config.params.validator,
        ValidatorQuery::Evidence {},
    );
    let EvidenceResponse { evidence } = contract.rpc.query_contract(validator, &query, at)?;
    Ok(evidence)
}

/// The incident that `evidence` proves by itself.
pub fn judge(contract: &Contract, evidence: Binary, at: Option<u64>) -> Result<Incident> {
    let (validator, proven) = (&contract.config.params.validator, None);
    let query = ValidatorQuery::ValidateAlert { evidence, proven };
    let verdict = contract.rpc.query_contract(validator, &query, at);
    match verdict.context("the validator failed")? {
        Verdict::Incident(incident) => Ok(incident),
        Verdict::Refused { reason } => {
            bail!("the validator refused the evidence: {}", printable(&reason))
        }
        Verdict::Lapsed { reason } => bail!("the evidence has lapsed: {}", printable(&reason)),
    }
}
