//! Where past blocks come from.

use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use lookout_light::{LightBlock, SignedHeader, StorageProof, Validator};

use super::{FactError, Result};
use crate::chain::{ChainError, Rpc};

/// How long the other endpoints get, once one has shown that a header needs a bridge.
const GRACE: Duration = Duration::from_millis(500);

/// A chain's headers and proofs. They are verified, so it need not be trusted.
pub trait Archive: Send + Sync {
    /// The latest block.
    fn height(&self) -> Result<u64, ChainError>;

    fn signed_header(&self, height: u64) -> Result<SignedHeader, ChainError>;

    /// Those who sign block `height`. The next block's are known too.
    fn validators(&self, height: u64) -> Result<Vec<Validator>, ChainError>;

    /// Proves an entry, or its absence, in the state after block `height`.
    fn prove(&self, store: &str, key: &[u8], height: u64) -> Result<StorageProof, ChainError>;
}

/// The ways to one chain's past. What one of them gets wrong is asked of the others.
#[derive(Clone)]
pub struct Archives {
    first: Arc<dyn Archive>,
    /// Each endpoint by itself, if there are several behind `first`.
    endpoints: Vec<Arc<dyn Archive>>,
}

impl Archives {
    pub fn new(archive: impl Archive + 'static) -> Self {
        Self {
            first: Arc::new(archive),
            endpoints: Vec::new(),
        }
    }

    /// The client goes round an endpoint that fails or is late, but cannot tell one that lies.
    pub fn of(rpc: &Rpc) -> Self {
        let count = Some(rpc.endpoints().len()).filter(|count| *count > 1);
        let only = |index| -> Arc<dyn Archive> { Arc::new(rpc.only(index)) };
        Self {
            first: Arc::new(rpc.wary()),
            endpoints: (0..count.unwrap_or(0)).map(only).collect(),
        }
    }

    /// On an endpoint's word.
    pub fn height(&self) -> Result<u64> {
        self.find(|archive| Ok(archive.height()?))
    }

    /// On an endpoint's word.
    pub fn signed_header(&self, height: u64) -> Result<SignedHeader> {
        self.find(move |archive| Ok(archive.signed_header(height)?))
    }

    /// On an endpoint's word.
    pub fn light_block(&self, height: u64) -> Result<LightBlock> {
        self.find(move |archive| Ok(light_block(archive, height)?))
    }

    /// One for each endpoint, that asks no other.
    pub(crate) fn apart(&self) -> Vec<Self> {
        let alone = |archive: &Arc<dyn Archive>| Self {
            first: Arc::clone(archive),
            endpoints: Vec::new(),
        };
        match self.endpoints.as_slice() {
            [] => vec![self.clone()],
            endpoints => endpoints.iter().map(alone).collect(),
        }
    }

    pub(super) fn first(&self) -> &dyn Archive {
        &*self.first
    }

    /// What each endpoint that answers has at that height.
    pub(crate) fn headers_of_all(&self, height: u64) -> Vec<SignedHeader> {
        let endpoints = Vec::from_iter(self.apart().into_iter().map(|it| it.first));
        let answers = ask_all(&endpoints, move |it| Ok(it.signed_header(height)?));
        answers.into_iter().flatten().collect()
    }

    /// The first success.
    pub(super) fn find<T: Send + 'static>(&self, ask: impl Question<T>) -> Result<T> {
        ask(self.first()).or_else(|error| self.ask_again(error, ask))
    }

    /// After the first has failed with `error`, which stands if no endpoint does better. They are all
    /// asked at once, so one that stalls holds up no answer.
    pub(super) fn ask_again<T: Send + 'static>(
        &self,
        mut error: FactError,
        ask: impl Question<T>,
    ) -> Result<T> {
        let answers = ask_all(&self.endpoints, ask);
        let next = |error: &FactError| match error.needs_a_bridge() {
            true => answers.recv_timeout(GRACE).ok(),
            false => answers.recv().ok(),
        };
        while let Some(answer) = next(&error) {
            match answer {
                Err(other) if other.needs_a_bridge() => error = other,
                Err(_) => {}
                found => return found,
            }
        }
        Err(error)
    }
}

/// What can be put to several endpoints at once, and outlive the wait for it.
pub(super) trait Question<T>: Fn(&dyn Archive) -> Result<T> + Send + Sync + 'static {}

impl<T, F: Fn(&dyn Archive) -> Result<T> + Send + Sync + 'static> Question<T> for F {}

/// The answers, as they come.
fn ask_all<T: Send + 'static>(
    archives: &[Arc<dyn Archive>],
    ask: impl Question<T>,
) -> mpsc::Receiver<Result<T>> {
    let (ask, (sender, answers)) = (Arc::new(ask), mpsc::channel());
    for archive in archives {
        let (archive, ask, sender) = (Arc::clone(archive), Arc::clone(&ask), sender.clone());
        thread::spawn(move || sender.send(ask(&*archive)));
    }
    answers
}

pub(crate) fn light_block(archive: &dyn Archive, height: u64) -> Result<LightBlock, ChainError> {
    let signed_header = archive.signed_header(height)?;
    with_successors(archive, signed_header, archive.validators(height)?)
}

pub(super) fn with_successors(
    archive: &dyn Archive,
    signed_header: SignedHeader,
    validators: Vec<Validator>,
) -> Result<LightBlock, ChainError> {
    let header = &signed_header.header;
    let next_validators = match header.next_validators_hash == header.validators_hash {
        true => validators.clone(),
        false => archive.validators(header.height.value().saturating_add(1))?,
    };
    Ok(LightBlock {
        signed_header,
        validators,
        next_validators,
    })
}
