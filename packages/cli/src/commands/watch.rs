//! `lookout watch`: runs a node, or a reporter.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, ensure};
use lookout_node::config::Profile;
use lookout_node::watch::Assignment;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::connection::{self, Connection};
use crate::output::Output;

#[derive(clap::Args)]
#[command(mut_arg("json", |json| json.requires("check")))]
pub struct Args {
    #[command(flatten)]
    connection: Connection,
    /// Try the whole way to a landed alert, then exit; with status 1 if the key or the endpoints could not land one, or the payroll is the wrong contract. Costs nothing
    #[arg(long)]
    check: bool,
    /// How to write the log, which goes to standard error
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    log_format: LogFormat,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LogFormat {
    Text,
    /// One object per line
    Json,
}

pub fn run(args: Args) -> Result<()> {
    let settings = args.connection.settings()?;
    let secrets = settings.secret_variables();
    let (assignment, options) = (assignment(settings.profile, secrets)?, settings.options);
    if args.check {
        let diagnosis = assignment.check_with(&options)?;
        args.output.print(&diagnosis)?;
        ensure!(
            diagnosis.problems.is_empty(),
            "{}",
            diagnosis.problems.join("; ")
        );
        return Ok(());
    }
    start_log(args.log_format);
    Ok(assignment.run_with(&options, stop_on_signal()?.as_ref())?)
}

fn assignment(profile: Profile, secrets: Vec<String>) -> Result<Assignment> {
    let config = profile.watch.clone().context(
        "the config file has no [watch] table; it needs at least evidence = { source = \"chain\" }",
    )?;
    Ok(Assignment {
        contract: connection::contract(&profile)?.into(),
        link: connection::link(&profile)?,
        node: profile.node,
        config,
        secrets,
    })
}

fn start_log(format: LogFormat) {
    let log = tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_ansi(io::stderr().is_terminal())
        .with_target(false)
        // Reporting a failed write to standard error on standard error would panic.
        .log_internal_errors(false);
    match format {
        LogFormat::Text => log.init(),
        LogFormat::Json => log.json().flatten_event(true).init(),
    }
}

/// The first signal lets the block in hand finish. A second one ends the process at once.
fn stop_on_signal() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, 1, Arc::clone(&stop))?;
        flag::register(signal, Arc::clone(&stop))?;
    }
    Ok(stop)
}
