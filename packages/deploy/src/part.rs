//! A contract whose instantiate message the file spells out: a validator, a verifier or a subscriber.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use lookout_node::chain::Rpc;
use lookout_node::config::Document;
use lookout_toolkit::identity::mentions;
use lookout_toolkit::template::{Addresses, Template};

use crate::bundled::{Bundled, Table};
use crate::creator::Creation;
use crate::file::Origin;
use crate::source::{Code, Source};

/// The message that a subscriber takes. A contract that parses it has its name among its bytes.
const NOTICE: &str = "lookout_alert";

pub struct Part {
    /// Its place in the file.
    pub table: String,
    pub source: Source,
    pub msg: Template,
    /// Which of Lookout's own contracts it is, if that is known.
    pub bundled: Option<Bundled>,
    /// `None` until its code has been seen.
    pub takes_notices: Option<bool>,
}

impl Part {
    pub fn new(table: String, source: Source, msg: Template) -> Self {
        let bundled = match source.wasm() {
            Some(wasm) => Bundled::of_wasm(wasm),
            None => (Bundled::ALL.into_iter()).find(|it| source.holds(it.cw2_name())),
        };
        let takes_notices = match bundled {
            Some(bundled) => Some(bundled == Bundled::CircuitBreaker),
            None => source.wasm().map(|wasm| mentions(wasm, NOTICE)),
        };
        Self {
            table,
            source,
            msg,
            bundled,
            takes_notices,
        }
    }

    /// `known` are the placeholders that its message may have.
    pub fn load(
        table: String,
        origin: Origin,
        label: &str,
        msg: &Option<Template>,
        known: &[&str],
        base: &Path,
        prefix: &str,
    ) -> Result<Self> {
        let checked = Source::load(origin, label, base, prefix).and_then(|source| {
            let is_new = source.address().is_none();
            ensure!(
                msg.is_some() || !is_new,
                "a new contract needs its instantiate message, if only `msg = {{}}`"
            );
            let msg = msg.clone().unwrap_or_default();
            msg.check(known)?;
            if is_new {
                msg.refuse_sample_address(prefix)?;
            }
            Ok((source, msg))
        });
        let (source, msg) = checked.context(table.clone())?;
        Ok(Self::new(table, source, msg))
    }

    /// Looks at code that is only on the chain. If that fails, it stays as unknown as without a chain.
    pub fn recognise(&mut self, rpc: &Rpc) {
        let code_id = match &self.source {
            Source::Existing(address) => {
                (rpc.contract_info(address).ok().flatten()).map(|info| info.code_id)
            }
            Source::New { code, .. } => match code {
                Code::Stored(code_id) => Some(*code_id),
                Code::File { .. } | Code::Missing(_) => None,
            },
        };
        if let Some(code) = code_id.and_then(|code_id| rpc.code(code_id).ok()) {
            self.bundled = Bundled::of_wasm(&code.wasm);
            self.takes_notices = Some(mentions(&code.wasm, NOTICE));
        }
    }

    /// Reads the message of a bundled contract again as that contract does, and refuses what it would.
    /// `table` is `None` for a subscriber.
    pub fn vet(
        &mut self,
        (document, path): (&Document, &Path),
        table: Option<Table>,
        prefix: &str,
    ) -> Result<()> {
        let Some(bundled) = self.new_and_bundled() else {
            return Ok(());
        };
        let msg = table.map_or(Ok(self.msg.clone()), |it| bundled.read(document, it))?;
        let place = || format!("{}: {}", path.display(), self.table);
        bundled.check(&msg, prefix).with_context(place)?;
        self.msg = msg;
        Ok(())
    }

    pub fn new_and_bundled(&self) -> Option<Bundled> {
        self.bundled.filter(|_| self.source.address().is_none())
    }

    pub fn creation(&self, known: &Addresses) -> Result<Creation<'_>> {
        Creation::new(&self.table, &self.source, &self.msg.fill(known))
    }
}
