//! `lookout guardian rehearse`: whether the actions would work, and with how much gas.

use anyhow::{Context, Result, ensure};
use lookout_toolkit::guardian::Setup;

use super::draft;
use super::session::Scope;
use crate::output::Stderr;

#[derive(clap::Args)]
pub struct Args {
    /// As the owner, set each action's gas limit and spare depth from its rehearsal, and the
    /// subscriber's limit to match
    #[arg(long)]
    set_gas: bool,
}

pub fn run(args: &Args, scope: &Scope) -> Result<()> {
    let sending = &scope.flags.sending;
    ensure!(
        args.set_gas || !sending.is_generate_only(),
        "a rehearsal sends nothing; --generate-only goes with --set-gas"
    );
    let mut session = match args.set_gas {
        true => scope.open_as_owner(),
        false => scope.open(),
    }?;
    let has_actions = !session.guardian.config.actions.is_empty();
    ensure!(has_actions, "the guardian has no actions");
    let mut setup = Setup::new(
        session.guardian,
        &mut session.sender,
        scope.prefix(),
        &Stderr,
    );
    setup.rehearse()?;
    if args.set_gas && !sending.is_live() {
        let actions = setup.next_tuning()?;
        session.guardian = setup.guardian;
        let actions = actions.context("no gas limit or spare depth needs to change, or can")?;
        return draft::run(scope, session, actions, None);
    }
    if args.set_gas {
        setup.set_gas(&[])?;
        setup.resubscribe(None)?;
    }
    let review = setup.review()?;
    scope.flags.output.print(&review)?;
    let (failures, all) = (review.failing().count(), review.actions.len());
    ensure!(failures == 0, "{failures} of {all} actions would fail");
    Ok(())
}
