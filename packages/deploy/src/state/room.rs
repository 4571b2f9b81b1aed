//! Whether the evidence fits the protocol's limit, a watcher's gas and a window.

use std::fmt;

use lookout_api::limits::{DEFAULT_EVIDENCE_BYTES, MAX_EVIDENCE_BYTES};
use lookout_condition::{Condition, Oracle, Test};
use lookout_node::capacity::{state_proof_gas, usual_allowance};
use lookout_node::facts::{Sealed, Turnout, evidence_bytes};
use lookout_toolkit::conditions::{Block, Finding, Reader};
use lookout_toolkit::terms::row;
use serde::Serialize;

use super::outline::Outline;
use super::verdict::Verdict;

/// Ten more levels in a proof, for a store that has grown a thousandfold.
const DEEPER_BYTES: usize = 512;
const ROUNDING_BYTES: usize = 1024;

/// Each figure is that of the condition for which it is largest.
#[derive(Serialize)]
pub struct Room {
    /// In the latest block.
    evidence_bytes: usize,
    /// With room to grow.
    pub needed_evidence_bytes: usize,
    /// With a header that bridges a change of validators, too.
    #[serde(skip)]
    ample_bytes: usize,
    pub max_evidence_bytes: u32,
    /// About what the evidence adds to an alert, and what a watcher allows for that.
    evidence_gas: u64,
    allowed_gas: u64,
}

impl Room {
    /// Without `limit`, it chooses one.
    pub(super) fn measure(
        reader: &Reader,
        sealed: &Sealed,
        block: &Block,
        limit: Option<u32>,
    ) -> Self {
        let nothing = Condition::new("", Test::Any(vec![]), vec![]);
        let header = evidence_bytes((&nothing, None), sealed, &block.validators, Turnout::Least);
        let all = || reader.conditions.iter().zip(&block.conditions);
        let grow = |(condition, finding): (&Condition, &Finding)| {
            grown(
                header,
                finding.evidence_bytes - header,
                condition.places().len(),
            )
        };
        let gas = |(condition, finding): (&Condition, &Finding)| {
            let signers = reader.oracle.as_ref().map_or(0, Oracle::threshold);
            let packages = 2 * signers * condition.feeds().count();
            state_proof_gas(finding.evidence_bytes, block.validators.len(), packages)
        };
        let bytes = all().map(|(_, it)| it.evidence_bytes).max().unwrap_or(0);
        let needed = all().map(grow).max().unwrap_or(0);
        let ample = (needed + grown(header, 0, 0)).next_multiple_of(ROUNDING_BYTES);
        let chosen = u32::try_from(ample).unwrap_or(u32::MAX);
        let chosen = chosen.clamp(DEFAULT_EVIDENCE_BYTES, MAX_EVIDENCE_BYTES);
        Self {
            evidence_bytes: bytes,
            needed_evidence_bytes: needed,
            ample_bytes: ample,
            max_evidence_bytes: limit.unwrap_or(chosen),
            evidence_gas: all().map(gas).max().unwrap_or(0),
            allowed_gas: usual_allowance(bytes),
        }
    }

    pub(super) fn judge(&self, outline: &Outline, block_gas: Option<u64>, verdict: &mut Verdict) {
        self.judge_size(verdict);
        let (gas, allowed) = (self.evidence_gas, self.allowed_gas);
        if gas > allowed {
            verdict.faults.push(format!(
                "the evidence takes about {gas} gas, and a watcher allows {allowed}. Split the \
                 condition with the most readings."
            ));
        }
        let bytes = self.needed_evidence_bytes;
        let crowding = outline.demand(bytes).warning(block_gas);
        (verdict.faults).extend(crowding.map(|it| format!("with {bytes} bytes of evidence, {it}")));
    }

    fn judge_size(&self, verdict: &mut Verdict) {
        let (now, needed) = (self.evidence_bytes, self.needed_evidence_bytes);
        let (limit, most) = (
            self.max_evidence_bytes as usize,
            MAX_EVIDENCE_BYTES as usize,
        );
        let size = format!("evidence takes {now} bytes now, and {needed} with room to grow");
        if needed > most {
            verdict.faults.push(format!(
                "{size}, and no protocol takes more than {most}. Read fewer or smaller values in one \
                 condition."
            ));
        } else if needed > limit {
            let better = self.ample_bytes.min(most);
            verdict.faults.push(format!(
                "{size}, and the limit is {limit}. Use max_evidence_bytes = {better}, or leave it out."
            ));
        } else if self.ample_bytes > limit {
            verdict.warnings.push(format!(
                "a limit of {limit} bytes may not hold evidence with a header that bridges a change \
                 of validators, which takes {}. Nodes could then fail to prove a breach.",
                self.ample_bytes
            ));
        }
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (now, limit) = (self.evidence_bytes, self.max_evidence_bytes);
        row(
            f,
            "evidence",
            format_args!("{now} bytes now, of at most {limit}"),
        )?;
        let (gas, allowed) = (self.evidence_gas, self.allowed_gas);
        row(
            f,
            "evidence gas",
            format_args!("about {gas}, of the {allowed} that a watcher allows"),
        )
    }
}

/// The validators may grow by a quarter. A value that goes, as a drained balance does, is proven absent
/// by both its neighbours, which doubles its proof.
fn grown(header: usize, proofs: usize, places: usize) -> usize {
    header + header / 4 + 2 * proofs + DEEPER_BYTES * places
}
