//! `lookout keys`: making a key, and showing its public side. None prints a secret.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use cosmwasm_std::HexBinary;
use lookout_node::config::{DerivationPath, KeySource, Profile, check_prefix};
use lookout_node::key::{self, Key};
use lookout_node::vrf_key::VrfKey;
use serde::Serialize;

use crate::connection::{ConfigFlag, KeyFlags, require_key};
use crate::output::{Output, progress};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write a new 24-word phrase to a file that only you can read
    New {
        /// Where to write it; an existing file is never overwritten
        #[arg(long, value_name = "PATH")]
        file: PathBuf,
        #[command(flatten)]
        common: Common,
    },
    /// Show a key's address
    Show {
        #[command(flatten)]
        key: KeyFlags,
        #[command(flatten)]
        common: Common,
    },
    /// Write a new key for sequential's vrf order, and show its public key
    NewVrf(VrfFile),
    /// Show the public key of a key for the vrf order
    ShowVrf(VrfFile),
}

#[derive(clap::Args)]
pub struct VrfFile {
    /// The key's file, which is never overwritten
    #[arg(long, value_name = "PATH")]
    file: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl VrfFile {
    fn show(self) -> Result<()> {
        let public_key = VrfKey::load(&KeySource::File(self.file))?.public_key();
        self.output.print(&VrfReport { public_key })
    }
}

#[derive(clap::Args)]
pub struct Common {
    /// The chain's address prefix, such as inj [default: the config file's]
    #[arg(long)]
    prefix: Option<String>,
    /// [default: the config file's, or else m/44'/118'/0'/0/0]
    #[arg(long, value_name = "PATH")]
    derivation_path: Option<DerivationPath>,
    #[command(flatten)]
    config: ConfigFlag,
    #[command(flatten)]
    output: Output,
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::New { file, common } => {
            let format = Format::new(&common, common.config.load_if_any()?.as_ref())?;
            key::generate(&file)?;
            progress(format_args!(
                "Wrote a 24-word phrase to {}. Back it up: nothing else can recover the key.",
                file.display()
            ));
            common.output.print(&format.report(&KeySource::File(file))?)
        }
        Command::Show { key, common } => {
            let profile = common.config.load_if_any()?;
            let format = Format::new(&common, profile.as_ref())?;
            let source = key.source().or(profile.and_then(|profile| profile.key));
            let report = format.report(require_key(source.as_ref())?)?;
            common.output.print(&report)
        }
        Command::NewVrf(args) => {
            VrfKey::generate(&args.file)?;
            progress(format_args!(
                "Wrote {}. Give it to every node, and to nobody else.",
                args.file.display()
            ));
            args.show()
        }
        Command::ShowVrf(args) => args.show(),
    }
}

/// What turns a secret into an address.
struct Format {
    prefix: String,
    derivation_path: DerivationPath,
}

impl Format {
    fn new(flags: &Common, profile: Option<&Profile>) -> Result<Self> {
        let chain = profile.map(|profile| &profile.chain);
        let prefix = (flags.prefix.as_ref().or(chain.map(|chain| &chain.prefix)))
            .context("an address needs the chain's prefix; pass --prefix, or a config file")?;
        // Checked first, so that a bad prefix leaves no file behind.
        check_prefix(prefix).with_context(|| format!("--prefix {prefix:?}"))?;
        let path = (flags.derivation_path.as_ref()).or(chain.map(|chain| &chain.derivation_path));
        Ok(Self {
            prefix: prefix.clone(),
            derivation_path: path.cloned().unwrap_or_default(),
        })
    }

    fn report(&self, source: &KeySource) -> Result<Report> {
        let address = Key::load(source, &self.derivation_path)?.address(&self.prefix)?;
        Ok(Report { address })
    }
}

#[derive(Serialize)]
struct Report {
    address: String,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.address)
    }
}

#[derive(Serialize)]
struct VrfReport {
    public_key: HexBinary,
}

impl fmt::Display for VrfReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.public_key)
    }
}
