use std::fs;

use lookout_node::config::{DerivationPath, KeySource, KeyType};
use lookout_node::cosmrs::AccountId;
use lookout_node::key::{self, Key, KeyError, MAX_SECRET_BYTES};

use crate::config::{CHAIN, assert_refused};
use crate::files::{ADDRESS, PHRASE, as_editors_save};

fn address(secret: impl AsRef<[u8]>, path: &DerivationPath) -> Result<String, KeyError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, secret).unwrap();
    Key::load(&KeySource::File(file.path().into()), path)?.address("cosmos")
}

#[test]
fn a_phrase_gives_its_known_address_however_it_was_saved() {
    for bytes in as_editors_save(&format!("{}\n", PHRASE.replacen(' ', "\n", 3))) {
        assert_eq!(address(bytes, &DerivationPath::default()).unwrap(), ADDRESS);
    }
}

#[test]
fn a_phrase_on_another_path_matches_its_known_private_key() {
    // The first Ethereum account of the phrase.
    let hex = "1ab42cc412b618bdea3a599e3c9bae199ebf030895b039e9db1e30dafb12b727";
    let path = "m/44'/60'/0'/0/0".parse().unwrap();
    let expected = address(PHRASE, &path).unwrap();
    assert_ne!(expected, ADDRESS);
    for secret in [hex.to_owned(), format!("0x{}\n", hex.to_uppercase())] {
        assert_eq!(
            address(secret, &DerivationPath::default()).unwrap(),
            expected
        );
    }
}

#[test]
fn a_phrase_is_read_with_commas_or_numbers() {
    let words: Vec<_> = PHRASE.split(' ').collect();
    let numbered = |order: &[usize], between: &str| {
        let entry = |number: &usize| format!("{number}{between}{}\n", words[number - 1]);
        order.iter().map(entry).collect::<String>()
    };
    let in_order = Vec::from_iter(1..=12);
    for secret in [
        words.join(","),
        words.join(", ").to_uppercase(),
        format!("{words:?}"),
        numbered(&in_order, ". "),
        numbered(&in_order, ")"),
        numbered(&in_order, "\n"),
        numbered(&in_order, ""),
        // Three columns, copied row by row, and then with the last word elsewhere.
        numbered(&[1, 5, 9, 2, 6, 10, 3, 7, 11, 4, 8, 12], " "),
        numbered(&[12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], ": "),
    ] {
        let found = address(&secret, &DerivationPath::default());
        assert_eq!(found.unwrap(), ADDRESS, "{secret}");
    }
}

#[test]
fn an_eth_key_has_the_address_that_ethereum_gives_it() {
    let bytes = |secret: &str, path: &DerivationPath| {
        let address = address(secret, &path.for_type(KeyType::EthSecp256k1)).unwrap();
        hex::encode(address.parse::<AccountId>().unwrap().to_bytes())
    };
    // The well-known first two accounts of the phrase, and that of the secret key 1.
    let (usual, second) = (
        DerivationPath::default(),
        "m/44'/60'/0'/0/1".parse().unwrap(),
    );
    assert_eq!(
        bytes(PHRASE, &usual),
        "9858effd232b4033e47d90003d41ec34ecaeda94"
    );
    assert_eq!(
        bytes(PHRASE, &second),
        "6fac4d18c912343bf86fa7049364dd4e424ab9c0"
    );
    let one = format!("{:064x}", 1);
    assert_eq!(
        bytes(&one, &usual),
        "7e5f4552091a69125d5dfcb7b8c2659029395bdf"
    );
}

#[test]
fn a_path_that_is_given_outlasts_the_key_types_own() {
    let given: DerivationPath = "m/44'/118'/0'/0/0".parse().unwrap();
    assert_eq!(given, DerivationPath::default());
    let of_eth = |path: &DerivationPath| path.for_type(KeyType::EthSecp256k1).to_string();
    assert_eq!(of_eth(&given), "m/44'/118'/0'/0/0");
    assert_eq!(of_eth(&DerivationPath::default()), "m/44'/60'/0'/0/0");
}

#[test]
fn a_key_table_with_a_wrong_type_is_refused_at_its_line() {
    for (table, expected) in [
        (
            "type = 'ed25519'",
            ", line 7, `key.type`: expected secp256k1 or",
        ),
        (
            "public_key_type = 'PubKey'",
            ", line 7, `key.public_key_type`",
        ),
        (
            "public_key_type = '/a.PubKey'",
            ", line 6, `key`: expected type =",
        ),
    ] {
        assert_refused(format!("{CHAIN}[key]\n{table}"), expected);
    }
}

#[test]
fn a_bad_secret_is_explained_and_not_echoed() {
    for (secret, expected) in [
        (PHRASE.replace("about", "abuot"), "word 12 of the phrase"),
        (PHRASE.replace("about", "abandon"), "fails its checksum"),
        (PHRASE.replace("about", ""), "has 11 words"),
        ("abandon".into(), "or 64 hex digits"),
        (String::new(), "or 64 hex digits"),
        ("f".repeat(64), "not below the order"),
        ("f".repeat(MAX_SECRET_BYTES + 1), "limit of 4096 bytes"),
    ] {
        let error = address(secret, &DerivationPath::default()).unwrap_err();
        let shown = format!("{error} {error:?}");
        assert!(shown.contains(expected), "{shown}");
        assert!(
            ["abandon", "abuot", "ffffffff"]
                .iter()
                .all(|part| !shown.contains(part))
        );
    }
    assert_eq!(
        format!("{:?}", Key::from_bytes([1; 32]).unwrap()),
        "Key { .. }"
    );
}

#[test]
fn a_secret_given_as_its_own_location_is_not_echoed() {
    for source in [
        KeySource::Env(PHRASE.into()),
        KeySource::File(PHRASE.into()),
    ] {
        let error = key::read_secret(&source).unwrap_err();
        let shown = format!("{error} {error:?} {source:?}");
        assert!(
            shown.contains("not the key itself") && !shown.contains("abandon"),
            "{shown}"
        );
    }
}

#[test]
fn a_variable_is_read_or_named_as_unset() {
    let read = |name: &str| key::read_secret(&KeySource::Env(name.into()));
    assert_eq!(*read("CARGO_PKG_NAME").unwrap(), "lookout-node");
    assert!(
        matches!(read("LOOKOUT_UNSET"), Err(KeyError::Unset { name }) if name == "LOOKOUT_UNSET")
    );
}

#[test]
fn generating_makes_a_new_phrase_and_never_overwrites() {
    let dir = tempfile::tempdir().unwrap();
    let phrases = ["a.key", "b.key"].map(|name| {
        let path = dir.path().join(name);
        key::generate(&path).unwrap();
        let phrase = fs::read_to_string(&path).unwrap();
        assert!(matches!(key::generate(&path), Err(KeyError::Exists { .. })));
        assert_eq!(fs::read_to_string(&path).unwrap(), phrase);
        Key::load(&KeySource::File(path), &DerivationPath::default()).unwrap();
        phrase
    });
    assert_eq!(phrases[0].split(' ').count(), 24);
    assert_ne!(phrases[0], phrases[1]);
}

#[cfg(unix)]
#[test]
fn a_key_file_must_have_mode_0600_or_stricter() {
    use std::os::unix::fs::PermissionsExt;

    let file = tempfile::NamedTempFile::new().unwrap();
    for (mode, is_private) in [(0o600, true), (0o400, true), (0o640, false), (0o602, false)] {
        fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
        match key::read_secret(&KeySource::File(file.path().into())) {
            Ok(_) => assert!(is_private),
            Err(error) => assert!(!is_private && error.to_string().contains("chmod 600")),
        }
    }
}
