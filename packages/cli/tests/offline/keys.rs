use std::fs;

use crate::folder::{COSMOS_ADDRESS, Folder};

#[test]
fn a_known_phrase_gives_its_known_address() {
    let shown = Folder::new().json("keys show --key-env PHRASE --prefix cosmos");
    assert_eq!(shown["address"], COSMOS_ADDRESS);
}

#[test]
fn another_derivation_path_gives_another_address() {
    let line = "keys show --key-env PHRASE --prefix cosmos --derivation-path m/44'/118'/0'/0/1";
    assert_ne!(Folder::new().json(line)["address"], COSMOS_ADDRESS);
}

/// What `injectived keys add --recover` makes of the phrase.
const WALLET_ADDRESS: &str = "inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz";

#[test]
fn the_key_type_comes_from_the_flag_and_then_the_config() {
    let folder = Folder::new();
    let flagged = folder.json("keys show --key-env PHRASE --prefix inj --key-type eth_secp256k1");
    assert_eq!(flagged["address"], WALLET_ADDRESS);
    assert_eq!(flagged["key_type"], "eth_secp256k1");
    let chain = "id = 'x', rpc = ['http://127.0.0.1'], prefix = 'inj', gas_price = '1inj'";
    let config = format!("chain = {{ {chain} }}\nkey.type = 'eth_secp256k1'");
    folder.write("lookout.toml", config);
    assert_eq!(folder.json("keys show --key-env PHRASE"), flagged);
    let with_path = "keys show --key-env PHRASE --derivation-path m/44'/60'/0'/0/0";
    assert_eq!(folder.json(with_path), flagged);
    let overridden = "keys show --key-env PHRASE --key-type secp256k1 --prefix cosmos";
    assert_eq!(folder.json(overridden)["address"], COSMOS_ADDRESS);
    assert_eq!(
        folder.json("keys new --file a.key"),
        folder.json("keys show --key-file a.key")
    );
}

#[test]
fn the_wallets_address_is_pointed_to_only_where_no_type_was_chosen() {
    let note = |flags: &str| {
        let output = Folder::new().run(&format!("keys show --key-env PHRASE --prefix {flags}"));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(note("inj").contains(WALLET_ADDRESS));
    assert!(note("inj").contains("--key-type eth_secp256k1"));
    assert_eq!(note("inj --key-type secp256k1"), "");
    assert_eq!(note("osmo"), "");
}

#[test]
fn a_new_key_is_saved_and_only_its_address_is_printed() {
    let folder = Folder::new();
    let made = folder.run("keys new --file a.key --prefix inj");
    let phrase = fs::read_to_string(folder.path("a.key")).unwrap();
    let words: Vec<_> = phrase.split_whitespace().collect();
    assert_eq!(words.len(), 24);
    assert!(!String::from_utf8_lossy(&made.stderr).contains(&words[..3].join(" ")));
    assert!(made.stdout.starts_with(b"inj1"));
    let shown = folder.run("keys show --key-file a.key --prefix inj");
    assert_eq!(made.stdout, shown.stdout);
}

#[test]
fn a_new_key_never_replaces_a_file() {
    let folder = Folder::new();
    folder.write("a.key", "precious");
    folder.assert_refused("keys new --file a.key --prefix inj", &["a.key"]);
    assert_eq!(fs::read(folder.path("a.key")).unwrap(), b"precious");
}

#[test]
fn no_key_is_made_without_a_usable_prefix() {
    let folder = Folder::new();
    folder.assert_refused("keys new --file a.key", &["--prefix"]);
    folder.assert_refused("keys new --file a.key --prefix Inj!", &["Inj!"]);
    assert!(!folder.path("a.key").exists());
}

#[test]
fn a_vrf_key_is_made_once_and_is_no_account_key() {
    let folder = Folder::new();
    let made = folder.json("keys new-vrf --file vrf.key");
    assert_eq!(made["public_key"].as_str().unwrap().len(), 64);
    folder.assert_refused("keys new-vrf --file vrf.key", &["never overwritten"]);
    assert_eq!(folder.json("keys show-vrf --file vrf.key"), made);
    folder.assert_refused(
        "keys show --prefix inj --key-file vrf.key",
        &["holds no key"],
    );
}

#[cfg(unix)]
#[test]
fn mode_0440_is_accepted_only_for_a_systemd_credential() {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    let folder = Folder::new();
    folder.write("credentials/key", crate::folder::PHRASE);
    folder.write("elsewhere/empty", "");
    let key = folder.path("credentials/key");
    let is_accepted = |mode, credentials| {
        fs::set_permissions(&key, fs::Permissions::from_mode(mode)).unwrap();
        let mut command = folder.command("keys show --prefix cosmos --key-file credentials/key");
        command.env("CREDENTIALS_DIRECTORY", folder.path(credentials));
        command.output().unwrap().status.success()
    };
    if fs::metadata(&key).unwrap().uid() == 0 {
        chown(&key, None, Some(0)).unwrap();
        assert!(is_accepted(0o440, "elsewhere"));
        chown(&key, None, Some(100)).unwrap();
    }
    assert!(!is_accepted(0o440, "elsewhere"));
    assert!(is_accepted(0o440, "credentials"));
    for mode in [0o444, 0o460, 0o640] {
        assert!(!is_accepted(mode, "credentials"), "{mode:o}");
    }
}
