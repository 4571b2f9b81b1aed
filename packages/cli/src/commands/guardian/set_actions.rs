//! `lookout guardian set-actions`: new actions, with the gas limits that go with them.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use lookout_deploy::PartialFile;
use lookout_guardian::msg::ExecuteMsg;
use lookout_toolkit::guardian::Setup;
use lookout_toolkit::guardian::check::{Sandbox, targets_exist};
use lookout_toolkit::template::{OWNER, PROTOCOL};
use serde::Serialize;

use super::draft;
use super::session::Scope;
use crate::output::{Stderr, progress};

#[derive(clap::Args)]
pub struct Args {
    /// TOML or JSON with `actions`, or a deploy file with `guardian.actions`
    file: PathBuf,
    /// Only check the file and print the message; needs no network or key
    #[arg(long)]
    check: bool,
}

#[derive(Serialize)]
struct Draft {
    msg: ExecuteMsg,
}

pub fn run(args: &Args, scope: &Scope) -> Result<()> {
    let file = PartialFile::read(&args.file)?;
    let encode =
        |protocol: Option<&str>, owner: Option<&str>| file.actions(protocol, owner, scope.prefix());
    if args.check {
        let is_alone = !scope.flags.sending.is_generate_only();
        ensure!(
            is_alone,
            "--check and --generate-only cannot be used together"
        );
        let actions = encode(scope.settings.profile.contract.as_deref(), None)?;
        let msg = ExecuteMsg::SetActions { actions };
        return scope.flags.output.print(&Draft { msg });
    }
    let sandbox = Sandbox::new(scope.prefix());
    encode(
        Some(&sandbox.stand_in(PROTOCOL)),
        Some(&sandbox.stand_in(OWNER)),
    )?;

    let mut session = scope.open_as_owner()?;
    let protocol = &session.guardian.protocol;
    let actions = encode(Some(&protocol.address), Some(&protocol.owner()?))?;
    targets_exist(&protocol.rpc, &actions)?;
    if !scope.flags.sending.is_live() {
        return draft::run(scope, session, actions, file.guardian_gas_limit());
    }
    let mut setup = Setup::new(
        session.guardian,
        &mut session.sender,
        scope.prefix(),
        &Stderr,
    );
    setup.set_actions(actions.clone())?;
    progress("The actions are replaced");
    setup.rehearse_if_possible();
    setup.set_gas(&actions)?;
    setup.resubscribe(file.guardian_gas_limit())?;
    scope.flags.output.print(&setup.review()?)
}

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let json = serde_json::to_string(&self.msg).map_err(|_| fmt::Error)?;
        writeln!(
            f,
            "The actions are sound. The owner sets them by sending the guardian\n{json}"
        )
    }
}
