//! Deploying a whole file.

use anyhow::{Result, ensure};
use lookout_node::chain::Sender;
use lookout_toolkit::Progress;

use crate::creator::Creator;
use crate::findings::Findings;
use crate::next::Step;
use crate::preview::Preview;
use crate::ready::{Job, Ready};
use crate::report::Report;
use crate::steps::Steps;

impl<'a> Preview<'a> {
    /// Finds what would stop the deployment halfway if `payer` made it. Nothing is sent.
    ///
    /// # Errors
    ///
    /// If the [verdict](Self::verdict) is one, the plan was loaded only to be checked or while the
    /// chain did not answer, the payer is on another chain or cannot afford it, or a contract that exists
    /// differs from the file.
    pub fn prepare(
        self,
        payer: Sender,
        progress: &'a dyn Progress,
    ) -> Result<Ready<'a, Report<'a>>> {
        let plan = self.plan;
        ensure!(
            !plan.options.is_only_a_check(),
            "the plan was loaded only to be checked; load it with another purpose to deploy it"
        );
        self.verdict()?;
        self.findings.require_feed(&plan.validator)?;
        let creator = Creator::new(payer, &plan.chain, plan.migration_admin.clone(), progress)?;
        Steps::new(plan, &creator.sender).check_chain(&creator)?;
        ensure!(
            plan.options.is_forced || plan.rpc.is_ok(),
            "nothing was sent, as the chain did not answer while the file was checked; try again"
        );
        if !plan.options.is_forced
            && let Some((payroll, protocol)) = plan.payroll.as_ref().zip(plan.protocol.address())
        {
            payroll.require_first(&creator.sender, protocol)?;
        }
        Ok(Ready::new(self, creator, &plan.path, plan.options.purpose))
    }
}

impl<'a> Job<Report<'a>> for Preview<'a> {
    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn next_step(&self, payer: &Sender) -> Result<Step> {
        Steps::new(self.plan, payer).next_step()
    }

    fn run(self: Box<Self>, creator: &mut Creator) -> Result<Report<'a>> {
        let deployment = Steps::new(self.plan, &creator.sender).deploy(creator)?;
        let fee_units = creator.sender.rpc().fee_units();
        Ok(Report::new(*self, deployment, fee_units))
    }
}
