//! `lookout keys`: making a key, and showing its public side. None prints a secret.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use cosmwasm_std::HexBinary;
use lookout_node::config::{DerivationPath, KeySource, KeyType, Profile, check_prefix};
use lookout_node::key::{self, Key};
use lookout_node::vrf_key::VrfKey;
use serde::Serialize;

use crate::connection::{ConfigFlag, KeyFlags, KeyTypeFlag, how_to_choose, require_key};
use crate::output::{Output, progress};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write a new 24-word phrase to a file that only you can read
    New {
        /// Where to write it; an existing file is never overwritten
        #[arg(long, value_name = "PATH")]
        file: PathBuf,
        #[command(flatten)]
        key_type: KeyTypeFlag,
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
    /// [default: the config file's, or else m/44'/118'/0'/0/0, with 60 for eth_secp256k1]
    #[arg(long, value_name = "PATH")]
    derivation_path: Option<DerivationPath>,
    #[command(flatten)]
    config: ConfigFlag,
    #[command(flatten)]
    output: Output,
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::New {
            file,
            key_type,
            common,
        } => {
            let format = Format::new(&common, &key_type, common.config.load_if_any()?.as_ref())?;
            key::generate(&file)?;
            progress(format_args!(
                "Wrote a 24-word phrase to {}. Back it up: nothing else can recover the key.",
                file.display()
            ));
            common.output.print(&format.report(&KeySource::File(file))?)
        }
        Command::Show { key, common } => {
            let profile = common.config.load_if_any()?;
            let format = Format::new(&common, &key.key_type, profile.as_ref())?;
            let source = key.source().or(profile.and_then(|profile| profile.key));
            let source = require_key(source.as_ref())?;
            common.output.print(&format.report(source)?)?;
            format.point_to_wallets(source)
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
    fn new(flags: &Common, key_type: &KeyTypeFlag, profile: Option<&Profile>) -> Result<Self> {
        let chain = profile.map(|profile| &profile.chain);
        let prefix = (flags.prefix.as_ref().or(chain.map(|chain| &chain.prefix)))
            .context("an address needs the chain's prefix; pass --prefix, or a config file")?;
        // Checked first, so that a bad prefix leaves no file behind.
        check_prefix(prefix).with_context(|| format!("--prefix {prefix:?}"))?;
        let path = (flags.derivation_path.as_ref()).or(chain.map(|chain| &chain.derivation_path));
        let path = path.cloned().unwrap_or_default();
        let configured = chain.and_then(|chain| chain.derivation_path.key_type());
        let key_type = key_type.key_type.or(configured);
        Ok(Self {
            prefix: prefix.clone(),
            derivation_path: key_type.map(|it| path.for_type(it)).unwrap_or(path),
        })
    }

    fn report(&self, source: &KeySource) -> Result<Report> {
        let address = Key::load(source, &self.derivation_path)?.address(&self.prefix)?;
        let key_type = self
            .derivation_path
            .key_type()
            .unwrap_or_default()
            .to_string();
        Ok(Report { address, key_type })
    }

    /// Unless a type was chosen, tells of the other address that the chain's wallets show.
    fn point_to_wallets(&self, source: &KeySource) -> Result<()> {
        let (path, usual) = (&self.derivation_path, KeyType::of_wallets(&self.prefix));
        if path.key_type().is_none() && usual != KeyType::default() {
            let other = Key::load(source, &path.for_type(usual))?.address(&self.prefix)?;
            let advice = how_to_choose(usual);
            progress(format_args!(
                "note: this chain's wallets make {other} of the same secret. {advice}"
            ));
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Report {
    address: String,
    key_type: String,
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
