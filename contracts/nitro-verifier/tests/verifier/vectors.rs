//! Documents that AWS signed, from the folder that `LOOKOUT_VECTORS` names. The expected values were
//! decoded with Python's cbor2 and cryptography.

use cosmwasm_std::HexBinary;
use lookout_nitro_verifier::msg::{InstantiateMsg, Measurement};

use crate::Verifier;

struct Genuine {
    file: &'static str,
    made: u64,
    /// When the whole chain is valid.
    valid: (u64, u64),
    pcrs: [&'static str; 3],
    public_key: &'static str,
    user_data: &'static str,
}

const GENUINE: [Genuine; 3] = [
    Genuine {
        file: "nautilus-2025-04.cose",
        made: 1744683923,
        valid: (1744683467, 1744694270),
        pcrs: [
            "cbe1afb6ed0ff89f10295af0b802247ec5670da8f886e71a4226373b032c322f4e42c9c98288e7211682b258684505a2",
            "cbe1afb6ed0ff89f10295af0b802247ec5670da8f886e71a4226373b032c322f4e42c9c98288e7211682b258684505a2",
            "21b9efbc184807662e966d34f390821309eeac6802309798826296bf3e8bec7c10edb30948c90ba67310f7b964fc500a",
        ],
        public_key: "e8e62201dbe293b703c759f653107acbc2c911fa1d2e66f2c747bec95971a2af",
        user_data: "",
    },
    Genuine {
        file: "base-2026-01-indefinite.cose",
        made: 1767472867,
        valid: (1767472825, 1767483628),
        pcrs: [
            "4b8d4cf2a99e05ce1b5bddaf9d21cb446eb0e606c5bebd1ebf02b473a22165f7b68b0bb0d1ac5a90f0311e493522cfab",
            "0343b056cd8485ca7890ddd833476d78460aed2aa161548e4e26bedf321726696257d623e8805f3f605946b3d8b0c6aa",
            "16efcc1d6952c5b9737eb2ab1751a08412835c5125818bfb55f6367cb3cdca49b13d2a5b6d771de9db1578242e328c6d",
        ],
        public_key: "",
        user_data: "69553adc61d6e9fcdecbe1ea49bb2b52a60238e0",
    },
    Genuine {
        file: "evervault-2022-10-signed-image.cose",
        made: 1665651482,
        valid: (1665651479, 1665662282),
        pcrs: [
            "f4d48b81a460c9916d1e685119074bf24660afd3e34fae9fca0a0d28d9d5599936332687e6f66fc890ac8cf150142d8b",
            "bcdf05fefccaa8e55bf2c8d6dee9e79bbff31e34bf28a99aa19e6b29c37ee80b214a414b7607236edf26fcb78654e63f",
            "d8f114da658de5481f8d9ec73907feb553560787522f705c92d7d96beed8e15e2aa611984e098c576832c292e8dc469a",
        ],
        public_key: "",
        user_data: "",
    },
];

fn read(file: &str) -> Vec<u8> {
    let folder = std::env::var("LOOKOUT_VECTORS").unwrap();
    std::fs::read(format!("{folder}/nitro/{file}")).unwrap()
}

fn verifier(pcrs: [&str; 3], root_sha256: Option<HexBinary>) -> Verifier {
    let [pcr0, pcr1, pcr2] = pcrs.map(|pcr| HexBinary::from_hex(pcr).unwrap());
    let msg = InstantiateMsg {
        root_sha256,
        measurements: vec![Measurement { pcr0, pcr1, pcr2 }],
        max_age_seconds: 10_800,
    };
    Verifier::new(msg).unwrap()
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn each_verifies_at_its_own_time_and_not_outside_its_certificates() {
    for each in &GENUINE {
        let (verifier, document) = (verifier(each.pcrs, None), read(each.file));
        let claims = verifier.verify(&document, each.made).unwrap();
        assert_eq!(claims, [each.public_key, each.user_data]);
        assert!(verifier.verify(&document, each.made - 60).is_ok());
        verifier.refuses(&document, each.valid.0 - 61, "is valid from");
        verifier.refuses(&document, each.valid.1 + 1, "is valid from");
    }
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn each_is_refused_under_another_root_or_measurement() {
    for (each, other) in GENUINE.iter().zip(GENUINE.iter().cycle().skip(1)) {
        let document = read(each.file);
        verifier(each.pcrs, Some([7; 32].into())).refuses(&document, each.made, "another root");
        verifier(other.pcrs, None).refuses(&document, each.made, "not an allowed one");
    }
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn each_is_refused_when_cut_short_or_with_a_changed_byte() {
    for each in &GENUINE {
        let (verifier, document) = (verifier(each.pcrs, None), read(each.file));
        // The envelope's every byte, and a sample of the rest: each try checks up to five signatures.
        for at in (0..16).chain((16..document.len()).step_by(11)) {
            let mut changed = document.clone();
            changed[at] ^= 1 << (at % 8);
            assert!(verifier.verify(&changed, each.made).is_err(), "byte {at}");
            assert!(verifier.verify(&document[..at], each.made).is_err());
        }
    }
}

#[test]
#[ignore = "needs LOOKOUT_VECTORS"]
fn the_debug_one_is_genuine_and_refused() {
    let document = read("evervault-2022-10-debug.cose");
    verifier(GENUINE[0].pcrs, None).refuses(&document, 1_665_582_606, "debug mode");
}
