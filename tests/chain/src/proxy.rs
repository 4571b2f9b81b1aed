//! An RPC endpoint that stands between a watcher and the chain, and fails as a test tells it to.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use cosmwasm_std::Binary;
use lookout_api::ExecuteMsg;
use lookout_node::cosmrs::Tx;
use lookout_node::cosmrs::cosmwasm::MsgExecuteContract;
use lookout_node::cosmrs::tx::Msg;
use lookout_node::http::Http;
use serde_json::Value;

use crate::chain::setting;
use crate::{Reply, Server, wait_for};

const TIMEOUT: Duration = Duration::from_secs(60);
const REPLY_LIMIT: usize = 16 << 20;

/// One JSON-RPC request.
#[derive(Clone)]
pub struct Call(Vec<u8>);

impl Call {
    /// The protocol message that it broadcasts, if it does.
    pub fn broadcast(&self) -> Option<ExecuteMsg> {
        let request: Value = serde_json::from_slice(&self.0).ok()?;
        let bytes = Binary::from_base64(request["params"]["tx"].as_str()?).ok()?;
        let tx = Tx::from_bytes(&bytes).ok()?;
        let execute = MsgExecuteContract::from_any(tx.body.messages.first()?).ok()?;
        serde_json::from_slice(&execute.msg).ok()
    }

    /// Passes it to the chain, and gives the answer.
    pub fn forward(&self) -> Option<Vec<u8>> {
        let chain = setting("LOOKOUT_RPC").parse().unwrap();
        Http::new(TIMEOUT)
            .post_json(&chain, &self.0, REPLY_LIMIT)
            .ok()
    }
}

pub enum Handling {
    Forward,
    HangUp,
    /// Neither passes the call on nor answers it; see [`Proxy::wait_for_abandoned`].
    Hold,
}

pub struct Proxy {
    server: Server,
    abandoned: Arc<Mutex<Vec<Call>>>,
}

impl Proxy {
    /// The client waits while `decide` runs.
    pub fn start(decide: impl Fn(&Call) -> Handling + Send + Sync + 'static) -> Self {
        let abandoned = Arc::<Mutex<Vec<Call>>>::default();
        let shared = abandoned.clone();
        let server = Server::start(move |body| {
            let (call, abandoned) = (Call(body), shared.clone());
            match decide(&call) {
                Handling::Forward => call
                    .forward()
                    .map_or(Reply::HangUp, |body| Reply::Answer(200, body)),
                Handling::HangUp => Reply::HangUp,
                Handling::Hold => {
                    Reply::Stall(Box::new(move || abandoned.lock().unwrap().push(call)))
                }
            }
        });
        Self { server, abandoned }
    }

    pub fn url(&self) -> String {
        self.server.url()
    }

    /// The first held call whose client has given up on it.
    #[track_caller]
    pub fn wait_for_abandoned(&self) -> Call {
        wait_for("a client to give up", || {
            self.abandoned.lock().unwrap().first().cloned()
        })
    }
}
