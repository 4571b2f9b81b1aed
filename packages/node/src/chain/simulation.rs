//! Running a transaction without sending it.

use cosmrs::proto::cosmos::tx::v1beta1::{SimulateRequest, SimulateResponse};
use cosmrs::tendermint::serializers;
use cosmwasm_std::Event;
use serde::Deserialize;

use super::failure::Failure;
use super::index::{RawEvent, decode_events, event};
use super::{ChainError, Rpc};

pub(super) const SERVICE_PATH: &str = "/cosmos.tx.v1beta1.Service/Simulate";
pub(super) const APP_PATH: &str = "/app/simulate";

#[derive(Clone, Debug)]
pub struct Simulation {
    pub gas_used: u64,
    pub events: Vec<Event>,
}

impl Rpc {
    pub(super) fn simulate(&self, tx_bytes: Vec<u8>) -> Result<Simulation, ChainError> {
        let request = SimulateRequest {
            tx_bytes,
            ..Default::default()
        };
        match self.query(SERVICE_PATH, &request, None, from_service) {
            // A node with its gRPC and REST servers off has no such service, but its app still simulates.
            Err(error) if error.says("unknown query path") => {
                self.query_bytes(APP_PATH, request.tx_bytes, None, from_app)
            }
            outcome => outcome,
        }
    }
}

fn from_service(reply: SimulateResponse) -> Option<Simulation> {
    let events = reply.result.into_iter().flat_map(|result| result.events);
    let events = events.map(|raw| {
        let pairs = raw.attributes.into_iter().map(|a| (a.key, a.value));
        event(raw.r#type, pairs)
    });
    Some(Simulation {
        gas_used: reply.gas_info?.gas_used,
        events: events.collect(),
    })
}

fn from_app(json: &[u8]) -> Result<Simulation, Failure> {
    let reply: AppReply = serde_json::from_slice(json).map_err(Failure::garbage)?;
    Ok(Simulation {
        gas_used: reply.gas_info.gas_used,
        events: decode_events(reply.result.events),
    })
}

#[derive(Deserialize)]
struct AppReply {
    gas_info: GasInfo,
    result: AppResult,
}

#[derive(Deserialize)]
struct GasInfo {
    #[serde(with = "serializers::from_str")]
    gas_used: u64,
}

#[derive(Deserialize)]
struct AppResult {
    events: Vec<RawEvent>,
}
