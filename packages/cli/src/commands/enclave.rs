//! `lookout enclave`: a node's enclave, in attested commit-reveal.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cosmwasm_std::HexBinary;
use lookout_api::enclave::Binding;
use lookout_api::response::CheckpointResponse;
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_enclave::host::Host;
use lookout_enclave::{Development, server};
use lookout_nitro::test_root::{AUTHORITY, MEASUREMENT};
use serde::Serialize;

use super::inspect::Input;
use super::node::Flags;
use crate::client::{Client, Role};
use crate::output::progress;
use crate::sending::SendFlags;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run the development enclave: the real program, with no hardware and so no secrecy
    Serve {
        /// The Unix socket to listen on
        #[arg(long, value_name = "PATH")]
        socket: PathBuf,
    },
    /// Start the configured enclave for the node, and print its attestation in hex. Sends nothing
    Attest(Flags),
    /// Register the configured enclave, which a node must do before it stakes
    Register {
        /// Register this output of `attest` instead, where the enclave is on another machine
        #[arg(long, value_name = "FILE")]
        attestation: Option<PathBuf>,
        #[command(flatten)]
        flags: SendFlags,
    },
}

#[derive(Serialize)]
struct Attested {
    attestation: HexBinary,
}

impl fmt::Display for Attested {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.attestation)
    }
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Serve { socket } => serve(&socket),
        Command::Attest(flags) => {
            let client = Client::open(flags.connection.profile()?)?;
            let attestation = attest(&client, Restart::Allowed)?.into();
            flags.output.print(&Attested { attestation })
        }
        Command::Register { attestation, flags } => {
            let document = attestation
                .map(|file| Input::from(file).read())
                .transpose()?;
            let profile = flags.connection.profile()?;
            let mut client = Client::open_as(Role::Anyone, profile, &flags.sending)?;
            let restart = match flags.sending.is_live() {
                true => Restart::Allowed,
                false => Restart::Refused,
            };
            let msg = ExecuteMsg::RegisterEnclave {
                node: Some(client.node().into()),
                attestation: document
                    .map_or_else(|| attest(&client, restart), Ok)?
                    .into(),
            };
            flags.report(client.submit(&flags.sending, &msg, vec![])?)
        }
    }
}

fn serve(socket: &Path) -> Result<()> {
    let listener =
        server::listen(socket).with_context(|| format!("cannot listen on {}", socket.display()))?;
    let root = HexBinary::from(AUTHORITY.root_sha256());
    let [pcr0, pcr1, pcr2] = MEASUREMENT.map(HexBinary::from);
    progress(format_args!(
        "This enclave keeps no secret, and anyone can forge its attestations. A verifier that accepts \
         them has:\n\n\
         [verifier.msg]\n\
         root_sha256 = \"{root}\"\n\
         max_age_seconds = 600\n\n\
         [[verifier.msg.measurements]]\n\
         pcr0 = \"{pcr0}\"\npcr1 = \"{pcr1}\"\npcr2 = \"{pcr2}\"\n\n\
         Listening on unix:{}",
        socket.display()
    ));
    server::serve(Development::default(), listener.incoming());
    Ok(())
}

/// An enclave that starts from a later checkpoint drops its key, and all that it has sealed.
#[derive(PartialEq)]
enum Restart {
    Allowed,
    Refused,
}

fn attest(client: &Client, restart: Restart) -> Result<Vec<u8>> {
    let Client {
        profile, contract, ..
    } = client;
    let rules = contract.config.rules.attested();
    let rules =
        rules.context("the contract is not in attested mode, so its nodes have no enclaves")?;
    let address = profile
        .watch
        .as_ref()
        .and_then(|watch| watch.enclave.clone());
    let mut host = Host(address.context("no enclave is named; set `enclave` under [watch]")?);
    let CheckpointResponse { checkpoint } = contract.query(QueryMsg::Checkpoint {}, None)?;
    let binding = Binding {
        chain_id: profile.chain.id.clone(),
        contract: contract.address.clone(),
        node: client.node().into(),
        checkpoint,
        trusting_period_seconds: rules.trusting_period_seconds,
    };
    ensure!(
        restart == Restart::Allowed || host.status()?.is_none_or(|it| it.binding == binding),
        "the enclave would have to restart and drop its key, with no new one registered; run \
         `lookout enclave attest` when you are ready for that, and pass its output with --attestation"
    );
    host.start(&contract.rpc, binding)?;
    Ok(host.attest()?.into())
}
