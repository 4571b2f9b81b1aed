//! `lookout verify`, with no chain.

use crate::folder::{Folder, dead_endpoint};

const CONTRACT: &str = "inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnz";

fn folder() -> Folder {
    let folder = Folder::new();
    let chain = format!(
        "[chain]\nid = 'lookout-1'\nrpc = ['{}']\nprefix = 'inj'\ngas_price = '160000000inj'",
        dead_endpoint()
    );
    folder.write("lookout.toml", chain);
    folder
}

#[test]
fn a_chain_that_cannot_be_reached_is_an_error_and_no_verdict() {
    let line = format!("verify --json --contract {CONTRACT}");
    folder().assert_refused(&line, &["no RPC endpoint is usable"]);
}

#[test]
fn bad_input_is_named_before_the_chain_is_asked() {
    let folder = folder();
    folder.write("notes.txt", "lockstep.wasm: fine\n");
    let notes = ["notes.txt", "no checksum", "checksums.txt"];
    folder.assert_refused("verify --checksums notes.txt", &notes);
    folder.assert_refused("verify --checksums lost.txt", &["cannot read lost.txt"]);
    folder.assert_refused("verify --payroll inj1...", &["--payroll"]);
    folder.assert_refused("verify", &["--contract"]);
}
