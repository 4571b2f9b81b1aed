//! `lookout guardian rehearse` and `set-actions`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use lookout_guardian::msg::Action;

use super::session::Scope;
use crate::commands::deploy::guardian_file::GuardianFile;
use crate::guardian::check::{Sandbox, targets_exist};
use crate::guardian::{Setup, encode_all};
use crate::output::progress;
use crate::template::{OWNER, PROTOCOL};

#[derive(clap::Args)]
pub struct Rehearse {
    /// As the owner, set each action's gas limit from its rehearsal, and the subscriber's to match
    #[arg(long)]
    set_gas: bool,
}

#[derive(clap::Args)]
pub struct SetActions {
    /// TOML or JSON with `actions`, or a deploy file with `guardian.actions`
    file: PathBuf,
}

pub fn rehearse(args: &Rehearse, scope: &Scope) -> Result<()> {
    let mut session = match args.set_gas {
        true => scope.open_as_owner(),
        false => scope.open(),
    }?;
    let has_actions = !session.guardian.config.actions.is_empty();
    ensure!(has_actions, "the guardian has no actions");
    let mut setup = Setup::new(session.guardian, &mut session.sender, scope.prefix());
    setup.rehearse()?;
    if args.set_gas {
        setup.set_gas(&[])?;
        setup.resubscribe(None)?;
    }
    let review = setup.review()?;
    scope.output.print(&review)?;
    let (failures, all) = (review.failures(), review.actions.len());
    ensure!(failures == 0, "{failures} of {all} actions would fail");
    Ok(())
}

pub fn set(args: &SetActions, scope: &Scope) -> Result<()> {
    let (file, sandbox) = (
        GuardianFile::read(&args.file)?,
        Sandbox::new(scope.prefix()),
    );
    let check = |protocol: &str, owner: &str| {
        (actions_of(&file, protocol, owner, scope.prefix()))
            .with_context(|| args.file.display().to_string())
    };
    check(&sandbox.stand_in(PROTOCOL), &sandbox.stand_in(OWNER))?;

    let mut session = scope.open_as_owner()?;
    let protocol = &session.guardian.protocol;
    let actions = check(&protocol.address, &protocol.owner()?)?;
    targets_exist(&protocol.rpc, &actions)?;
    let mut setup = Setup::new(session.guardian, &mut session.sender, scope.prefix());
    setup.set_actions(actions.clone())?;
    progress("The actions are replaced");
    setup.rehearse_if_possible();
    setup.set_gas(&actions)?;
    setup.resubscribe(file.gas_limit())?;
    scope.output.print(&setup.review()?)
}

fn actions_of(
    file: &GuardianFile,
    protocol: &str,
    owner: &str,
    prefix: &str,
) -> Result<Vec<Action>> {
    let owner = file.protocol_owner().unwrap_or(owner);
    let actions = encode_all(
        file.actions()?,
        &[(PROTOCOL, protocol), (OWNER, owner)],
        prefix,
    )?;
    // A guardian can be left with no actions, though not made with none.
    if !actions.is_empty() {
        Sandbox::new(prefix).need(protocol, &actions)?;
    }
    Ok(actions)
}
