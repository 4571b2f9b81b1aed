//! An RPC endpoint with a fault that a test can switch, and which it shows as a real node would.

mod events;
mod fault;
mod heights;
mod http;
mod mempool;
mod node;
mod rpc;
mod upstream;

use std::sync::Arc;

pub use self::fault::Fault;
use self::node::Node;
pub use self::node::{Index, Setup, Traffic};
use crate::Server;

/// Passes requests on to the chain, from a loopback port. It starts out sound.
pub struct Flaky {
    server: Server,
    node: Arc<Node>,
}

impl Flaky {
    /// One that has an index and a WebSocket, and lets anyone in.
    pub fn start() -> Self {
        Self::with(Setup::default())
    }

    pub fn with(setup: Setup) -> Self {
        let node = Arc::new(Node::new(setup));
        let served = node.clone();
        let server = Server::accept(move |client| http::serve(&served, client));
        Self { server, node }
    }

    pub fn url(&self) -> String {
        self.server.url()
    }

    pub fn set(&self, fault: Fault) {
        self.node.state().fault = fault;
    }

    pub fn fault(&self) -> Fault {
        self.node.state().fault
    }

    pub fn traffic(&self) -> Traffic {
        self.node.state().traffic.clone()
    }
}
