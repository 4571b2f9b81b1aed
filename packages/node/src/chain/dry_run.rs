//! A simulation that is meant to fail, and whose failure is the answer.

use cosmrs::proto::cosmos::tx::v1beta1::SimulateRequest;
use cosmrs::proto::traits::Message;
use tendermint_rpc::endpoint::abci_query;

use super::query::refusal;
use super::simulation::{APP_PATH, SERVICE_PATH};
use super::{ChainError, Rpc, log};

/// How the SDK says that a transaction was sound, and one of its messages failed.
const MESSAGE_FAILED: &str = "failed to execute message";

/// How a simulated message failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Abort {
    /// One short line that is safe to print.
    pub cause: String,
    /// The endpoint's own words, of any length, and not safe to print.
    pub log: String,
    /// By the whole transaction. Endpoints with their gRPC and REST servers off do not tell.
    pub gas_used: Option<u64>,
}

impl Rpc {
    pub(super) fn dry_run(&self, tx_bytes: Vec<u8>) -> Result<Option<Abort>, ChainError> {
        let request = SimulateRequest {
            tx_bytes,
            ..Default::default()
        };
        match self.abort_at(SERVICE_PATH, request.encode_to_vec()) {
            Err(error) if error.says("unknown query path") => {
                self.abort_at(APP_PATH, request.tx_bytes)
            }
            outcome => outcome,
        }
    }

    fn abort_at(&self, path: &str, data: Vec<u8>) -> Result<Option<Abort>, ChainError> {
        let request = abci_query::Request::new(Some(path.to_owned()), data, None, false);
        self.request(
            request,
            |abci_query::Response { response }| match response.code.value() {
                0 => Ok(None),
                _ if response.log.contains(MESSAGE_FAILED) => Ok(Some(Abort {
                    cause: log::tidy(&response.log),
                    gas_used: log::gas_used(&response.log),
                    log: response.log,
                })),
                code => Err(refusal(code, &response.log)),
            },
        )
    }
}
