use std::net::TcpListener;

use crate::folder::{COSMOS_ADDRESS, Folder};

/// A config file whose endpoint is a port that this test holds, and never answers on.
fn configured(name: &str) -> (Folder, TcpListener) {
    let (folder, endpoint) = (Folder::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let config = format!(
        "[chain]\nid = 'test-1'\nrpc = ['http://{}']\nprefix = 'cosmos'\n\
         gas_price = '0.025uatom'\ntimeout_ms = 100\n[key]\nenv = 'PHRASE'\n",
        endpoint.local_addr().unwrap()
    );
    folder.write(name, config);
    (folder, endpoint)
}

#[test]
fn the_config_file_is_the_flag_then_the_variable_then_the_default() {
    let (folder, _endpoint) = configured("lookout.toml");
    assert_eq!(folder.json("keys show")["address"], COSMOS_ADDRESS);
    let succeeds = |line| {
        let mut command = folder.command(line);
        let output = command.env("LOOKOUT_CONFIG", "gone.toml").output();
        output.unwrap().status.success()
    };
    assert!(!succeeds("keys show"));
    assert!(succeeds("keys show --config lookout.toml"));
}

#[test]
fn a_missing_config_file_is_named() {
    let folder = Folder::new();
    folder.assert_refused("status", &["lookout.toml", "--config"]);
    folder.assert_refused("settle --config lokout.toml", &["lokout.toml"]);
    folder.assert_refused("owner accept --config lokout.toml", &["lokout.toml"]);
}

#[test]
fn a_key_flag_overrides_the_config_file() {
    let (folder, _endpoint) = configured("lookout.toml");
    let line = format!("claim --contract {COSMOS_ADDRESS} --key-file gone.key");
    folder.assert_refused(&line, &["gone.key"]);
}

#[test]
fn a_missing_or_mistyped_address_is_refused() {
    let (folder, _endpoint) = configured("lookout.toml");
    folder.assert_refused("status", &["--contract"]);
    let typo = COSMOS_ADDRESS.replace("19rl", "19lr");
    for line in [
        "status --contract",
        "status --node",
        "signer set",
        "retry-notice 3",
        "owner propose",
        "owner allow",
        "owner withdraw-pool 5 --to",
    ] {
        folder.assert_refused(&format!("{line} {typo}"), &[&typo]);
    }
}

#[test]
fn a_silent_endpoint_is_named() {
    let (folder, endpoint) = configured("lookout.toml");
    let endpoint = endpoint.local_addr().unwrap().to_string();
    folder.assert_refused(&format!("status --contract {COSMOS_ADDRESS}"), &[&endpoint]);
}

#[test]
fn flags_that_contradict_a_sending_mode_are_refused_before_the_chain_is_asked() {
    let (folder, _endpoint) = configured("lookout.toml");
    for (line, words) in [
        (
            "settle --dry-run --generate-only",
            "cannot be used together",
        ),
        (
            "owner --dry-run cancel --generate-only",
            "cannot be used together",
        ),
        ("claim --gas 5", "--gas is for --generate-only"),
        ("claim --dry-run --from cosmos1typo", "cosmos1typo"),
        (
            &format!("claim --from {COSMOS_ADDRESS}"),
            "comes from the key",
        ),
        ("guardian rehearse --generate-only", "goes with --set-gas"),
        ("migrate lookout.toml", "not an uncompressed Wasm file"),
        ("send cosmos1typo 5", "the recipient"),
    ] {
        folder.assert_refused(&format!("{line} --contract {COSMOS_ADDRESS}"), &[words]);
    }
}
