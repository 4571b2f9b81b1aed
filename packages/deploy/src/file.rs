//! The deploy file, as it is written.

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use lookout_api::config::{Params, Rules};
use lookout_api::limits::DEFAULT_EVIDENCE_BYTES;
use lookout_node::config::{ChainConfig, Document, KeyConfig, WatchedChain};
use lookout_toolkit::amount::TypedAmount;
use lookout_toolkit::guardian::WrittenAction;
use lookout_toolkit::template::Template;
use lookout_toolkit::text::printable;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::amounts::Amounts;

pub const NO_RULES: &str = "there is no [rules] table; exactly one of [rules.sequential], \
    [rules.lockstep] and [rules.commit_reveal] chooses the protocol";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DeployFile {
    pub migration_admin: Option<String>,
    pub chain: ChainConfig,
    pub key: Option<KeyConfig>,
    pub protocol: ProtocolTable,
    pub params: ParamsTable,
    /// The contracts' own type, so that the file has every rule that they have.
    pub rules: Option<Rules>,
    pub validator: ValidatorTable,
    /// The condition language reads these two from the text, to show a mistake at its place.
    pub conditions: Option<IgnoredAny>,
    pub redstone: Option<IgnoredAny>,
    pub watched_chain: Option<WatchedChain>,
    pub verifier: Option<VerifierTable>,
    pub guardian: Option<GuardianTable>,
    pub payroll: Option<PayrollTable>,
    #[serde(default)]
    pub subscribers: Vec<SubscriberTable>,
}

impl DeployFile {
    pub fn read(document: &Document, path: &Path) -> Result<Self> {
        let Outline { rules } = document.parse()?;
        let names = rules.map(|tables| Vec::from_iter(tables.into_keys()));
        match names.as_deref() {
            None | Some([_]) => Ok(document.parse()?),
            Some([]) => bail!("{}: {NO_RULES}", path.display()),
            Some(names) => bail!(
                "{}: the file has [rules.{}], and exactly one [rules] table chooses the protocol; \
                 remove the rest, or comment them out",
                path.display(),
                printable(&names.join("] and [rules."))
            ),
        }
    }
}

/// Where the relative paths of the file at `path` start.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// Checks only that the file at `path` has the tables and keys of a deploy file, with values of their types.
#[doc(hidden)]
pub fn check_shape(path: &Path) -> Result<()> {
    Ok(Document::load(path)?.parse::<DeployFile>().map(drop)?)
}

/// The `[rules]` tables are counted first, as what one of several lacks is not the cause.
#[derive(Deserialize)]
struct Outline {
    rules: Option<BTreeMap<String, IgnoredAny>>,
}

/// Declares a table that names a contract. With `#[serde(flatten)]` the parser would neither refuse
/// unknown keys nor know their lines.
macro_rules! contract_table {
    ($name:ident { $($field:ident: $type:ty),* }) => {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            address: Option<String>,
            code: Option<PathBuf>,
            code_id: Option<NonZeroU64>,
            label: Option<String>,
            $(pub $field: $type,)*
        }

        impl $name {
            pub fn origin(&self) -> Origin {
                Origin {
                    address: self.address.clone(),
                    code: self.code.clone(),
                    code_id: self.code_id,
                    label: self.label.clone(),
                }
            }
        }
    };
}

contract_table!(ProtocolTable {
    pool: Option<TypedAmount>,
    owner: Option<String>,
    allowlist: Option<Vec<String>>,
    start_height: Option<u64>
});
contract_table!(ValidatorTable {
    msg: Option<Template>,
    period_seconds: Option<u32>,
    max_age_seconds: Option<u32>,
    trusting_period_seconds: Option<u32>,
    onset_step_seconds: Option<u32>,
    checkpoint_height: Option<NonZeroU64>
});
contract_table!(VerifierTable {
    msg: Option<Template>,
    trusting_period_seconds: u32
});
contract_table!(SubscriberTable {
    msg: Option<Template>,
    gas_limit: NonZeroU64
});

contract_table!(GuardianTable {
    owner: Option<String>,
    grace_blocks: Option<u32>,
    cooldown_blocks: Option<u32>,
    retry_blocks: Option<u32>,
    proves_past: Option<bool>,
    gas_limit: Option<NonZeroU64>,
    actions: Option<Vec<WrittenAction>>
});

contract_table!(PayrollTable {
    owner: Option<String>,
    wage: Option<TypedAmount>,
    epoch_blocks: Option<u32>,
    funds: Option<TypedAmount>
});

/// The keys that say where a contract comes from.
pub struct Origin {
    pub address: Option<String>,
    pub code: Option<PathBuf>,
    pub code_id: Option<NonZeroU64>,
    pub label: Option<String>,
}

/// [`Params`] without the validator, which may not exist yet.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ParamsTable {
    pub denom: String,
    penalty: TypedAmount,
    bounty: Option<TypedAmount>,
    max_nodes: u32,
    unbonding_rounds: u32,
    notice_blocks: u32,
    max_block_time_ms: u32,
    pub max_evidence_bytes: Option<u32>,
}

impl ParamsTable {
    pub fn complete(&self, amounts: &Amounts) -> Result<Params> {
        Ok(Params {
            denom: self.denom.clone(),
            penalty: amounts.read("penalty", Some(&self.penalty))?.into(),
            bounty: amounts.read("bounty", self.bounty.as_ref())?.into(),
            validator: String::new(),
            max_nodes: self.max_nodes,
            unbonding_rounds: self.unbonding_rounds,
            notice_blocks: self.notice_blocks,
            max_block_time_ms: self.max_block_time_ms,
            max_evidence_bytes: self.max_evidence_bytes.unwrap_or(DEFAULT_EVIDENCE_BYTES),
        })
    }
}
