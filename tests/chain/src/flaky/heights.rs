//! The answers of a node that is not at the chain's height, or says that it is not.

use cosmwasm_std::{Binary, HexBinary};
use serde_json::Value;

use super::rpc::{Answer, Call, number, refuse_query};
use super::{Fault, upstream};

const INVALID_HEIGHT: u32 = 26;
const FUTURE: &str =
    "cannot query with height in the future; please provide a valid height: invalid height";

pub(super) fn info(call: &Call, fault: Fault) -> Answer {
    let mut info = call.forward()?;
    let height = &mut info["response"]["last_block_height"];
    *height = fault.height(number(height).unwrap()).to_string().into();
    Ok(info)
}

/// `catching_up` stays false, as it does in a node that falls behind after its first sync.
pub(super) fn status(call: &Call, fault: Fault) -> Answer {
    let mut status = call.forward()?;
    let sync = &mut status["sync_info"];
    let tip = number(&sync["latest_block_height"]).unwrap();
    let height = fault.height(tip);
    sync["latest_block_height"] = height.to_string().into();
    if height < tip {
        sync["latest_block_time"] = upstream::header(height)?["time"].take();
    }
    Ok(status)
}

/// Answers as a node whose last block is `head`.
pub(super) fn read(call: &Call, head: u64) -> Answer {
    let height = given(call, "height").unwrap_or(head);
    match call.method.as_str() {
        "tx" => transaction(call, head),
        "blockchain" => headers(call, head),
        "abci_query" if height > head => refuse_query(INVALID_HEIGHT, FUTURE),
        _ if height > head => Err(format!(
            "height {height} must be less than or equal to the current blockchain height {head}"
        )),
        _ => call.with("height", height).forward(),
    }
}

/// A height of 0 stands for the default.
fn given(call: &Call, name: &str) -> Option<u64> {
    number(&call.params[name]).filter(|height| *height > 0)
}

fn transaction(call: &Call, head: u64) -> Answer {
    let found = call.forward()?;
    if number(&found["height"]) <= Some(head) {
        return Ok(found);
    }
    let hash: Binary = serde_json::from_value(call.params["hash"].clone()).unwrap();
    let hash = HexBinary::from(hash).to_hex().to_uppercase();
    Err(format!("tx ({hash}) not found"))
}

fn headers(call: &Call, head: u64) -> Answer {
    let last = given(call, "maxHeight").map_or(head, |last| last.min(head));
    let mut headers = call.with("maxHeight", last).forward()?;
    headers["last_height"] = Value::from(head.to_string());
    Ok(headers)
}
