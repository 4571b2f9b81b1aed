//! The least that a client can do to reach the next block: on hearing of each new one, it sends a
//! transaction that is already signed. It shares none of the watcher's code for signing or sending.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::net::SocketAddr;
use std::sync::mpsc::{self, TryRecvError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, UNIX_EPOCH};

use cosmwasm_std::Binary;
use lookout_chain_tests::{DENOM, chain};
use lookout_node::cosmrs::bank::MsgSend;
use lookout_node::cosmrs::crypto::secp256k1::SigningKey;
use lookout_node::cosmrs::tx::{Body, Fee, Msg, SignDoc, SignerInfo};
use lookout_node::cosmrs::{AccountId, Coin};
use serde_json::{Value, json};
use ureq::Agent;

use crate::heads::Heads;

const GAS_LIMIT: u64 = 200_000;
const FUNDS: u128 = 1_000_000_000_000_000_000_000;
const TIMEOUT: Duration = Duration::from_secs(30);

/// The hash of each transaction that the endpoint took, by the height that it was meant for.
pub type Sent = BTreeMap<u64, String>;

pub struct Baseline {
    /// Dropping it ends the thread.
    leash: mpsc::Sender<()>,
    thread: JoinHandle<Sent>,
}

impl Baseline {
    pub fn start(endpoint: SocketAddr) -> Self {
        let mut client = Client::new(endpoint);
        let mut heads = Heads::subscribe(endpoint);
        let (leash, held) = mpsc::channel();
        let thread = thread::spawn(move || {
            let mut sent = Sent::new();
            while held.try_recv() == Err(TryRecvError::Empty) {
                let request = client.prepare();
                let target = heads.receive() + 1;
                sent.extend(client.send(&request).map(|hash| (target, hash)));
            }
            sent
        });
        Self { leash, thread }
    }

    pub fn stop(self) -> Sent {
        drop(self.leash);
        self.thread.join().unwrap()
    }
}

struct Client {
    /// Keeps its connection alive.
    agent: Agent,
    url: String,
    key: SigningKey,
    address: AccountId,
    account_number: u64,
    /// Counts those still in the mempool, so one that slips a block does not hold up the next.
    sequence: u64,
}

impl Client {
    fn new(endpoint: SocketAddr) -> Self {
        let key = SigningKey::random();
        let address = key.public_key().account_id(&chain().config().prefix);
        let address = address.unwrap();
        chain().grant(address.as_ref(), FUNDS);
        let account = chain().rpc.account(address.as_ref()).unwrap();
        let config = Agent::config_builder().proxy(None).no_delay(true);
        Self {
            agent: config.timeout_global(Some(TIMEOUT)).build().into(),
            url: format!("http://{endpoint}"),
            key,
            address,
            account_number: account.number,
            sequence: account.sequence,
        }
    }

    /// The body of the request that broadcasts the next transaction.
    fn prepare(&self) -> String {
        let params = json!({ "tx": Binary::from(self.sign()) });
        json!({ "jsonrpc": "2.0", "id": 0, "method": "broadcast_tx_sync", "params": params })
            .to_string()
    }

    fn sign(&self) -> Vec<u8> {
        let payment = MsgSend {
            from_address: self.address.clone(),
            to_address: self.address.clone(),
            amount: vec![Coin::new(1, DENOM).unwrap()],
        };
        let body = Body::new([payment.to_any().unwrap()], unique_memo(), 0u32);
        let fee = Coin::new(chain().config().gas_price.fee(GAS_LIMIT), DENOM).unwrap();
        let auth_info = SignerInfo::single_direct(Some(self.key.public_key()), self.sequence)
            .auth_info(Fee::from_amount_and_gas(fee, GAS_LIMIT));
        let chain_id = chain().id().parse().unwrap();
        let doc = SignDoc::new(&body, &auth_info, &chain_id, self.account_number).unwrap();
        doc.sign(&self.key).unwrap().to_bytes().unwrap()
    }

    /// Gives the hash, if the endpoint took the transaction. A refusal gets one more try at once.
    fn send(&mut self, request: &str) -> Option<String> {
        (self.broadcast(request)).or_else(|| self.broadcast(&self.prepare()))
    }

    fn broadcast(&mut self, request: &str) -> Option<String> {
        let post = self.agent.post(&self.url).content_type("application/json");
        let reply = post.send(request).unwrap().into_body().into_reader();
        let reply: Value = serde_json::from_reader(BufReader::new(reply)).unwrap();
        let result = &reply["result"];
        if result["code"] == 0 {
            self.sequence += 1;
            return result["hash"].as_str().map(String::from);
        }
        eprintln!("a baseline's transaction was refused: {reply}");
        let expected = result["log"].as_str().and_then(expected_sequence);
        self.sequence = expected.unwrap_or(self.sequence);
        None
    }
}

/// An endpoint refuses bytes that it has seen before, even if it has since dropped them.
fn unique_memo() -> String {
    UNIX_EPOCH.elapsed().unwrap().as_nanos().to_string()
}

/// Reads "account sequence mismatch, expected 7, got 8".
fn expected_sequence(log: &str) -> Option<u64> {
    let (_, rest) = log.split_once("expected ")?;
    rest.split_once(',')?.0.parse().ok()
}
