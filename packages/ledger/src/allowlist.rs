//! Who may take a seat. The list is asked on entry only: an owner that could eject nodes could
//! lower the cost of silence without notice.

use cosmwasm_std::{Addr, Order};
use lookout_api::event::Event;
use lookout_api::limits::MAX_ALLOWLIST_CHANGE;

use crate::table::{Prefix, Table, address_of, key_after};
use crate::{Error, Ledger, Result};

/// By address. The value is always `true`, as storage holds no empty values.
const ALLOWLIST: Table<bool> = Table::new(Prefix::Allowlist);

impl Ledger<'_> {
    pub(crate) fn require_allowed(&self, address: &Addr) -> Result<()> {
        if self.config.allowlisted && ALLOWLIST.get(self.storage, address.as_bytes())?.is_none() {
            return Err(Error::NotAllowed {
                address: address.clone(),
            });
        }
        Ok(())
    }

    pub(crate) fn update_allowlist(&mut self, add: &[String], remove: &[String]) -> Result<()> {
        if !self.config.allowlisted {
            return Err(Error::NoAllowlist);
        }
        let count = add.len().saturating_add(remove.len());
        if count > MAX_ALLOWLIST_CHANGE {
            return Err(Error::AllowlistChangeTooLarge { count });
        }
        for text in add {
            let address = self.address("allowlist entry", text)?;
            if remove.contains(text) {
                return Err(Error::AllowlistConflict { address });
            }
            ALLOWLIST.set(self.storage, address.as_bytes(), &true)?;
            self.emit(Event::AllowlistChanged {
                address,
                allowed: true,
            });
        }
        for text in remove {
            let address = self.address("allowlist entry", text)?;
            ALLOWLIST.remove(self.storage, address.as_bytes());
            self.emit(Event::AllowlistChanged {
                address,
                allowed: false,
            });
        }
        Ok(())
    }

    pub(crate) fn allowlist(&self, start_after: Option<String>, size: usize) -> Result<Vec<Addr>> {
        let entries = ALLOWLIST.range(
            self.storage,
            &key_after(start_after),
            None,
            Order::Ascending,
        );
        entries
            .take(size)
            .map(|entry| address_of(entry?.0))
            .collect()
    }
}
