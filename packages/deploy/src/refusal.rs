//! Why a plan must not be deployed.

use std::path::Path;

use anyhow::{Result, ensure};
use lookout_toolkit::payroll::PAYROLL_NAME;
use lookout_toolkit::subscribers::GUARDIAN_NAME;

use crate::findings::Findings;
use crate::plan::Plan;
use crate::source::{explain_missing, released_name};
use crate::{guardian, payroll, protocol, state};

pub fn judge(plan: &Plan, findings: &Findings) -> Result<()> {
    (plan.state.iter()).try_for_each(|state| state.verdict.require_no_refusal())?;
    if !plan.options.is_forced {
        findings.refuse_mistakes(plan.protocol.address().is_some())?;
        require_stored_code(plan)?;
    }
    let (file, lacking) = (plan.path.display(), lacking_files(plan));
    ensure!(lacking.is_empty(), "{file}: {}", explain_missing(&lacking));
    Ok(())
}

/// A check does without a file that comes with a release, as it knows what that holds.
pub fn lacking_files(plan: &Plan) -> Vec<&Path> {
    let mut missing = plan.missing_files();
    missing.retain(|path| !plan.options.is_only_a_check() || released_name(path).is_none());
    missing
}

/// Holds each `code_id` that must be one of Lookout's contracts to that, if the chain answers.
fn require_stored_code(plan: &Plan) -> Result<()> {
    let mut wanted = vec![(protocol::TABLE, &plan.protocol, plan.nature.cw2_name)];
    let validator = (
        plan.validator.table.as_str(),
        &plan.validator.source,
        state::NAME,
    );
    wanted.extend(plan.state.as_ref().map(|_| validator));
    wanted.extend(
        plan.guardian
            .iter()
            .map(|it| (guardian::TABLE, &it.source, GUARDIAN_NAME)),
    );
    wanted.extend(
        plan.payroll
            .iter()
            .map(|it| (payroll::TABLE, &it.source, PAYROLL_NAME)),
    );
    let Ok(rpc) = &plan.rpc else {
        return Ok(());
    };
    (wanted.into_iter()).try_for_each(|(table, it, name)| it.require_stored(rpc, table, name))
}
