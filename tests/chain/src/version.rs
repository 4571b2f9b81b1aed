//! This checkout's programs, or those of the last release.

use std::env;
use std::path::PathBuf;

use crate::chain;
use crate::chain::setting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Current,
    /// Only `scripts/compat.sh` builds it.
    Released,
}

impl Version {
    pub(crate) fn lookout(self) -> PathBuf {
        match self {
            Self::Current => setting("LOOKOUT_BIN").into(),
            Self::Released => released("LOOKOUT_RELEASED_BIN"),
        }
    }

    /// Stores this version of a contract the first time that any test asks for it.
    pub fn code_id(self, name: &str) -> u64 {
        match self {
            Self::Current => chain().code_id(name),
            Self::Released => {
                chain().store_once(released("LOOKOUT_RELEASED_WASM").join(format!("{name}.wasm")))
            }
        }
    }
}

fn released(name: &str) -> PathBuf {
    env::var_os(name)
        .unwrap_or_else(|| panic!("{name} is not set; run this through scripts/compat.sh"))
        .into()
}
