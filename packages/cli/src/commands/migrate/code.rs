//! The code to migrate to, which the chain may not have yet.

use std::convert::Infallible;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};
use lookout_node::chain::{ChainError, Msg, Rpc, Sender};
use lookout_toolkit::identity::mentions;
use lookout_toolkit::input::read_at_most;
use sha2::{Digest, Sha256};

use crate::output::progress;

/// Five times what most chains store.
const MAX_FILE_BYTES: u64 = 4 << 20;

/// As the command line has it.
#[derive(Clone)]
pub enum Named {
    Id(u64),
    File(PathBuf),
}

/// With a file read, and the chain not asked yet.
pub enum Given {
    Id(u64),
    Wasm(Vec<u8>),
}

pub struct NewCode {
    /// `None` until it is stored.
    pub id: Option<u64>,
    pub checksum: [u8; 32],
    wasm: Vec<u8>,
}

impl FromStr for Named {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok((text.parse()).map_or_else(|_| Self::File(text.into()), Self::Id))
    }
}

impl Named {
    pub fn read(self) -> Result<Given> {
        let path = match self {
            Self::Id(id) => return Ok(Given::Id(id)),
            Self::File(path) => path,
        };
        let wasm = read_at_most(&path, MAX_FILE_BYTES)?;
        let is_wasm = wasm.starts_with(b"\0asm");
        ensure!(
            is_wasm,
            "{} is not an uncompressed Wasm file",
            path.display()
        );
        Ok(Given::Wasm(wasm))
    }
}

impl Given {
    pub fn look_up(self, rpc: &Rpc) -> Result<NewCode> {
        let (id, wasm) = match self {
            Self::Id(id) => {
                let code = rpc
                    .code(id)
                    .with_context(|| format!("cannot read code {id}"))?;
                (Some(id), code.wasm)
            }
            Self::Wasm(wasm) => (rpc.find_code(&Sha256::digest(&wasm).into())?, wasm),
        };
        let checksum = Sha256::digest(&wasm).into();
        // The admin is shown the checksum, and signs only the id.
        if let Some(id) = id
            && let Some(endpoint) = rpc.endpoint_disputing_code(id, &checksum)
        {
            bail!("nothing was sent, as {endpoint} has other code under the id {id}");
        }
        Ok(NewCode { id, checksum, wasm })
    }
}

impl NewCode {
    pub fn mentions(&self, text: &str) -> bool {
        mentions(&self.wasm, text)
    }

    pub fn upload(&self) -> Msg {
        let wasm = self.wasm.clone();
        Msg::Store { wasm }
    }

    /// Unless the chain has it.
    pub fn store(&mut self, sender: &mut Sender) -> Result<()> {
        if self.id.is_some() {
            return Ok(());
        }
        let receipt = sender.send(&[self.upload()]).map_err(explain)?;
        let hash = &receipt.hash;
        let id = (receipt.code_id())
            .with_context(|| format!("transaction {hash} does not tell the code's id"))?;
        progress(format_args!("Transaction {hash} stored it as code {id}."));
        self.id = Some(id);
        Ok(())
    }
}

pub fn explain(error: ChainError) -> anyhow::Error {
    let advice = "this chain stores code only by governance; have it stored, and run this again";
    match error.to_string().contains("can not create code") {
        true => anyhow!(error).context(advice),
        false => error.into(),
    }
}
