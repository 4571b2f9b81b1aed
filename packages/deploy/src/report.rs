//! What is known of a deployment once it is made.

use std::fmt;

use lookout_node::units::Units;
use lookout_toolkit::terms::row;
use serde::Serialize;

use crate::deployment::Deployment;
use crate::preview::Preview;

/// What a deploy file has made. It displays and serializes as `lookout deploy` prints it.
#[derive(Serialize)]
pub struct Report<'a> {
    /// The contracts, and what they cost.
    #[serde(flatten)]
    pub deployment: Deployment,
    /// As it was before anything was sent.
    #[serde(flatten)]
    pub preview: Preview<'a>,
    #[serde(skip)]
    fee_units: Units,
}

impl<'a> Report<'a> {
    pub(crate) fn new(preview: Preview<'a>, deployment: Deployment, fee_units: Units) -> Self {
        Self {
            deployment,
            preview,
            fee_units,
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (done, chain) = (&self.deployment, &self.preview.plan.chain);
        writeln!(f, "Deployed on {}", chain.id)?;
        row(f, "contract", &done.contract)?;
        (done.code_id.iter()).try_for_each(|code_id| row(f, "code id", code_id))?;
        row(f, "validator", &done.validator)?;
        if let Some(attested) = &done.attested {
            let (height, hash) = (attested.checkpoint.height, &attested.checkpoint.hash);
            row(f, "verifier", &attested.verifier)?;
            row(f, "checkpoint", format_args!("block {height}, {hash}"))?;
        }
        (done.guardian.iter()).try_for_each(|address| row(f, "guardian", address))?;
        (done.subscribers.iter()).try_for_each(|address| row(f, "subscriber", address))?;
        (done.payroll.iter()).try_for_each(|address| row(f, "payroll", address))?;
        row(f, "start height", done.start_height)?;
        row(f, "owner", &done.ownership.owner)?;
        row(f, "fees", self.fee_units.show(done.fee))?;
        writeln!(
            f,
            "The other commands need a config: `lookout init --rpc URL --contract {}`.",
            done.contract
        )?;
        match &done.ownership.proposed {
            Some(heir) => writeln!(
                f,
                "{heir} becomes the owner once it runs `lookout owner accept`."
            ),
            None => Ok(()),
        }?;
        (done.hired.iter()).try_for_each(|hired| write!(f, "\n{hired}"))?;
        (done.guardian_review.iter()).try_for_each(|review| write!(f, "\n{review}"))
    }
}
