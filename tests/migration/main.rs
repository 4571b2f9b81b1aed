//! What a released version stored must open in this one.
//!
//! Each folder in `snapshots/` holds every contract's storage as one version wrote it. Those files
//! never change. To add the current version's, run these tests with `LOOKOUT_RECORD=1`.

mod companions;
mod guardian;
mod payroll;
mod protocols;
mod state;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;
use std::{env, fs};

use cosmwasm_std::{HexBinary, Order, Storage};

/// Keys and values.
type Snapshot = BTreeMap<HexBinary, HexBinary>;

/// Every version's snapshot of this name. `current` is the same moment, reached by today's code.
fn snapshots(name: &str, current: &dyn Storage) -> Vec<Snapshot> {
    // One test must not read a file that another is still recording.
    static FILES: Mutex<()> = Mutex::new(());
    let _turn = FILES.lock();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("migration/snapshots");
    let own = root.join(format!("{}/{name}.json", env!("CARGO_PKG_VERSION")));
    if env::var_os("LOOKOUT_RECORD").is_some() && !own.exists() {
        let entries = current.range(None, None, Order::Ascending);
        let snapshot: Snapshot = entries
            .map(|(key, value)| (key.into(), value.into()))
            .collect();
        fs::create_dir_all(own.parent().unwrap()).unwrap();
        fs::write(
            &own,
            serde_json::to_string_pretty(&snapshot).unwrap() + "\n",
        )
        .unwrap();
    }
    assert!(
        own.exists(),
        "this version has no snapshot yet; run these tests with LOOKOUT_RECORD=1"
    );
    let files = fs::read_dir(root)
        .unwrap()
        .map(|version| version.unwrap().path().join(format!("{name}.json")));
    files
        .filter(|file| file.exists())
        .map(|file| serde_json::from_slice(&fs::read(file).unwrap()).unwrap())
        .collect()
}

/// Leaves nothing in `storage` but the snapshot.
fn restore(storage: &mut dyn Storage, snapshot: &Snapshot) {
    let keys = Vec::from_iter(storage.range_keys(None, None, Order::Ascending));
    keys.iter().for_each(|key| storage.remove(key));
    snapshot
        .iter()
        .for_each(|(key, value)| storage.set(key, value));
}
