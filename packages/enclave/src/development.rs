use std::sync::Arc;
use std::time::{Duration, SystemTime};

use lookout_nitro::test_root::{AUTHORITY, Claims, MEASUREMENT};

use crate::{Platform, Refusal};

/// No hardware at all: the host can read the enclave, and anyone can forge its attestations.
#[derive(Clone)]
pub struct Development {
    clock: Arc<dyn Fn() -> Duration + Send + Sync>,
}

impl Development {
    /// For a chain whose time is not the system's.
    pub fn with_clock(clock: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        let clock = Arc::new(clock);
        Self { clock }
    }
}

impl Default for Development {
    fn default() -> Self {
        Self::with_clock(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
    }
}

impl Platform for Development {
    fn random(&self) -> Result<[u8; 32], Refusal> {
        let mut bytes = [0; 32];
        getrandom::fill(&mut bytes).map_err(Refusal::platform)?;
        Ok(bytes)
    }

    fn now(&self) -> Result<Duration, Refusal> {
        Ok((self.clock)())
    }

    fn attest(&self, public_key: &[u8], user_data: &[u8]) -> Result<Vec<u8>, Refusal> {
        let timestamp_ms = self.now()?.as_millis().try_into();
        Ok(AUTHORITY.attest(&Claims {
            timestamp_ms: timestamp_ms.map_err(Refusal::platform)?,
            measurement: MEASUREMENT,
            public_key,
            user_data,
        }))
    }
}
