use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use super::{Contract, eventually, open};
use crate::mock::{Chain, error};
use crate::server::{Answer, serve};
use crate::watch::live::{Needs, Vigil};
use crate::watch::monitor::{Bulletin, Webhook};
use crate::watch::state::Identity;
use crate::watch::{Concern, Health, Metrics, WatchOptions};

/// It gives no times of blocks, so that health does not depend on this machine's speed.
fn untimed_endpoint() -> String {
    let contract = Contract::new();
    Chain::new().endpoint_with("SmartContractState|blockchain", move |_, params| {
        Some(match params["path"].is_string() {
            true => contract.answer(params),
            false => error("not offered"),
        })
    })
}

fn webhook() -> (Arc<Webhook>, mpsc::Receiver<Value>) {
    let (record, bodies) = mpsc::channel();
    let url = serve(move |body| {
        let _ = record.send(serde_json::from_slice(body).unwrap());
        Answer::Status(200)
    });
    let config = toml::from_str(&format!("evidence.source = 'chain'\nwebhook = '{url}'")).unwrap();
    let from = Identity {
        chain_id: "test-1".into(),
        contract: "wasm1contract".into(),
        node: "wasm1node".into(),
    };
    let webhook = Webhook::new(&config, &WatchOptions::default(), from, Metrics::default());
    (Arc::new(webhook), bodies)
}

/// Keeps a vigil until its first message, and gives that.
fn first_message(state_dir: &Path, seat: Result<(), &str>) -> Value {
    let ((wire, post), (webhook, bodies)) = (open(&[untimed_endpoint()]), webhook());
    let (health, start) = (Health::new(Duration::from_secs(60)), Instant::now());
    health.note(Concern::Seat, seat);
    let vigil = Vigil {
        network: Arc::clone(&wire.network),
        needs: Needs::of(&post.config, false),
        rules: post.config.rules,
        health: health.clone(),
        metrics: Metrics::default(),
        webhook,
        bulletin: Bulletin::load(state_dir),
    };
    let vigil = vigil.start();
    let message = eventually(|| {
        health.note_block(100);
        bodies.try_recv().ok()
    });
    assert!(start.elapsed() >= Duration::from_secs(10), "{message}");
    drop(wire);
    vigil.join().unwrap();
    message
}

#[test]
fn the_webhook_hears_of_a_lasting_problem_and_of_the_restart_that_cures_it() {
    let dir = TempDir::new().unwrap();
    let message = first_message(dir.path(), Err("the node is off duty"));
    assert_eq!(message["event"], "unhealthy");
    assert!(message["reason"].to_string().contains("off duty"));
    assert_eq!(first_message(dir.path(), Ok(()))["event"], "recovered");
}
