//! The `[verifier]` table, which puts commit-reveal in attested mode.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use lookout_api::config::{AttestedRules, Rules};
use lookout_api::enclave::Checkpoint;

use crate::bundled::Bundled;
use crate::file::VerifierTable;
use crate::part::Part;

pub struct Verifier {
    pub part: Part,
    trusting_period_seconds: u32,
}

impl Verifier {
    pub fn load(table: &VerifierTable, base: &Path, prefix: &str) -> Result<Self> {
        let name = "[verifier]".into();
        Ok(Self {
            part: Part::load(
                name,
                table.origin(),
                "lookout-verifier",
                &table.msg,
                &[],
                base,
                prefix,
            )?,
            trusting_period_seconds: table.trusting_period_seconds,
        })
    }

    /// Whether this is a new Nitro verifier under AWS's root.
    pub fn is_under_aws_root(&self) -> bool {
        self.is_new_nitro() && !self.part.msg.has("root_sha256")
    }

    pub fn lacks_measurements(&self) -> bool {
        self.is_new_nitro() && !self.part.msg.has("measurements")
    }

    fn is_new_nitro(&self) -> bool {
        self.part.new_and_bundled() == Some(Bundled::NitroVerifier)
    }

    /// `rules`, in attested mode.
    pub fn attest(&self, rules: &Rules, address: &str, checkpoint: Checkpoint) -> Result<Rules> {
        let Rules::CommitReveal(mut rules) = rules.clone() else {
            bail!("[verifier] goes only with [rules.commit_reveal]");
        };
        rules.attested = Some(AttestedRules {
            verifier: address.into(),
            checkpoint,
            trusting_period_seconds: self.trusting_period_seconds,
        });
        Ok(Rules::CommitReveal(rules))
    }
}

/// The rules as far as they are known offline: the verifier and the checkpoint are stand-ins.
pub fn draft_rules(rules: Rules, verifier: Option<&Verifier>) -> Result<Rules> {
    ensure!(
        rules.attested().is_none(),
        "attested mode is set by a [verifier] table, and not under [rules]"
    );
    let (height, hash) = (1, [0; 32].into());
    match verifier {
        Some(verifier) => verifier.attest(&rules, "", Checkpoint { height, hash }),
        None => Ok(rules),
    }
}
