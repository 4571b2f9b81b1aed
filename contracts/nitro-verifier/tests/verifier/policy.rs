use lookout_nitro::Pcr;
use lookout_nitro::test_root::{AUTHORITY, Authority, Claims, MEASUREMENT, Profile};
use lookout_nitro_verifier::msg::InstantiateMsg;

use crate::Verifier;

const MADE: u64 = 1_800_000_000;
const OTHER: [Pcr; 3] = [[1; 48], [2; 48], [3; 48]];

fn config() -> InstantiateMsg {
    InstantiateMsg {
        root_sha256: Some(AUTHORITY.root_sha256().into()),
        measurements: vec![OTHER.into(), MEASUREMENT.into()],
        max_age_seconds: 600,
    }
}

fn document(measurement: [Pcr; 3]) -> Vec<u8> {
    AUTHORITY.attest(&Claims {
        timestamp_ms: MADE * 1000,
        measurement,
        public_key: &[0xaa],
        user_data: &[0xbb],
    })
}

#[test]
fn a_document_counts_from_a_minute_before_its_time_to_the_maximum_age() {
    let (verifier, document) = (Verifier::new(config()).unwrap(), document(MEASUREMENT));
    for now in [MADE - 60, MADE + 600] {
        assert_eq!(verifier.verify(&document, now).unwrap(), ["aa", "bb"]);
    }
    for now in [MADE - 61, MADE + 601] {
        verifier.refuses(&document, now, "is from 1800000000");
    }
}

#[test]
fn registers_of_two_allowed_images_do_not_make_a_third() {
    let verifier = Verifier::new(config()).unwrap();
    assert!(verifier.verify(&document(OTHER), MADE).is_ok());
    for index in 0..3 {
        let mut mixed = MEASUREMENT;
        mixed[index] = OTHER[index];
        verifier.refuses(&document(mixed), MADE, "not an allowed one");
    }
    verifier.refuses(&document([[0; 48]; 3]), MADE, "debug mode");
}

#[test]
fn only_the_aws_root_is_hardware() {
    assert!(!Verifier::new(config()).unwrap().is_hardware());
    let aws = Verifier::new(InstantiateMsg {
        root_sha256: None,
        ..config()
    })
    .unwrap();
    assert!(aws.is_hardware());
    aws.refuses(&document(MEASUREMENT), MADE, "another root");
}

#[test]
fn a_bad_config_is_named() {
    type Spoil = fn(&mut InstantiateMsg);
    let cases: [(Spoil, &str); 7] = [
        (|m| m.root_sha256 = Some([0; 31].into()), "it is 31"),
        (|m| m.measurements.clear(), "there are 0"),
        (|m| m.measurements = vec![OTHER.into(); 17], "there are 17"),
        (|m| m.measurements[1].pcr2 = [0; 48].into(), "measurement 2"),
        (|m| m.measurements[0].pcr0 = [1; 32].into(), "measurement 1"),
        (|m| m.max_age_seconds = 0, "it is 0"),
        (|m| m.max_age_seconds = 10_801, "it is 10801"),
    ];
    for (spoil, complaint) in cases {
        let mut msg = config();
        spoil(&mut msg);
        let error = Verifier::new(msg).err().unwrap();
        assert!(error.contains(complaint), "{error}");
    }
}

#[test]
fn a_fresh_leaf_counts_while_the_block_lags_by_a_minute_and_expires_on_time() {
    let mut chain = Profile::chain();
    (chain[4].not_before, chain[4].not_after) = (MADE - 3, MADE + 100);
    let document = Authority::new(&chain).attest(&Claims {
        timestamp_ms: MADE * 1000,
        measurement: MEASUREMENT,
        public_key: &[0xaa],
        user_data: &[0xbb],
    });
    let verifier = Verifier::new(config()).unwrap();
    for now in [MADE - 60, MADE - 4, MADE + 100] {
        assert_eq!(verifier.verify(&document, now).unwrap(), ["aa", "bb"]);
    }
    for now in [MADE - 64, MADE + 101] {
        verifier.refuses(&document, now, "is valid from");
    }
}
