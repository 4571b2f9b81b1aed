//! Documents that are wrong in one way each, signed under the test root.
#![cfg(test)]

use lookout_nitro::test_root::{AUTHORITY, Authority, Claims, MEASUREMENT, Profile};
use lookout_nitro::{AWS_ROOT_SHA256, Error, verify};
use proptest::prelude::*;

const NOW: u64 = 1_800_000_000;
const CLAIMS: Claims = Claims {
    timestamp_ms: NOW * 1000,
    measurement: MEASUREMENT,
    public_key: b"key",
    user_data: b"data",
};

fn check(bytes: &[u8]) -> Result<(), Error> {
    verify(bytes, &AUTHORITY.root_sha256(), NOW).map(drop)
}

fn check_chain(spoil: impl FnOnce(&mut [Profile; 5])) -> Result<(), String> {
    let mut chain = Profile::chain();
    spoil(&mut chain);
    let authority = Authority::new(&chain);
    let document = authority.attest(&CLAIMS);
    let verified = verify(&document, &authority.root_sha256(), NOW);
    verified.map(drop).map_err(|error| error.to_string())
}

/// The usual payload with a tenth entry, which is a key and a value.
fn with_entry(entry: &[u8]) -> Vec<u8> {
    AUTHORITY.sign(&[&[0xaa], &AUTHORITY.payload(&CLAIMS)[1..], entry].concat())
}

#[test]
fn a_sound_document_gives_its_claims_tagged_or_not_and_only_under_its_root() {
    let bytes = AUTHORITY.attest(&CLAIMS);
    let document = verify(&bytes, &AUTHORITY.root_sha256(), NOW).unwrap();
    assert_eq!(document.public_key, Some(b"key".as_slice()));
    assert_eq!(document.user_data, Some(b"data".as_slice()));
    assert_eq!(document.measurement(), MEASUREMENT.each_ref().map(Some));
    assert_eq!(check(&[&[0xd2], bytes.as_slice()].concat()), Ok(()));
    assert!(check(&[&[0xd1], bytes.as_slice()].concat()).is_err());
    assert_eq!(verify(&bytes, &AWS_ROOT_SHA256, NOW), Err(Error::WrongRoot));
}

#[test]
fn every_certificate_is_held_to_its_dates() {
    for index in 0..5 {
        let valid_now = |chain: &mut [Profile; 5]| {
            (chain[index].not_before, chain[index].not_after) = (NOW, NOW);
        };
        assert_eq!(check_chain(valid_now), Ok(()));
        for refusal in [
            check_chain(|chain| chain[index].not_after = NOW - 1),
            check_chain(|chain| chain[index].not_before = NOW + 1),
        ] {
            let expected = format!("certificate {index} is valid from");
            assert!(refusal.unwrap_err().starts_with(&expected));
        }
    }
}

#[test]
fn a_certificate_out_of_its_role_is_named() {
    type Spoil = fn(&mut [Profile; 5]);
    let cases: [(Spoil, &str); 9] = [
        (|c| c[3].is_authority = false, "3 is not an authority"),
        (|c| c[4].is_authority = true, "4 is an authority"),
        (|c| c[2].may_certify = false, "2 may not sign certificates"),
        (|c| c[4].may_certify = true, "4 may not sign documents"),
        (|c| c[1].path_length = Some(1), "1 has more authorities"),
        (
            |c| c[2].has_unknown_critical_extension = true,
            "2 has an unknown",
        ),
        (|c| c[2].issuer = "root", "2 names another issuer"),
        (|c| c[1].signer = "forger", "1 is not signed by its issuer"),
        (|c| c[4].signer = "enclave", "4 is not signed by its issuer"),
    ];
    for (spoil, complaint) in cases {
        let error = check_chain(spoil).unwrap_err();
        assert!(error.contains(complaint), "{complaint}: {error}");
    }
}

#[test]
fn a_repeated_field_and_trailing_bytes_are_refused_though_signed() {
    let malformed = |fault| Err(Error::Malformed(fault));
    assert_eq!(
        check(&with_entry(b"\x69user_data\x41x")),
        malformed("it has a field twice")
    );
    let longer = [AUTHORITY.payload(&CLAIMS), vec![0]].concat();
    assert_eq!(
        check(&AUTHORITY.sign(&longer)),
        malformed("bytes follow its payload")
    );
    let longer = [AUTHORITY.attest(&CLAIMS), vec![0]].concat();
    assert_eq!(check(&longer), malformed("bytes follow its end"));
}

#[test]
fn an_unknown_field_is_passed_over_however_deep_it_is() {
    assert_eq!(check(&with_entry(b"\x63new\x01")), Ok(()));
    for opener in [0x81, 0x9f, 0xa1, 0xbf, 0xc1] {
        let unclosed = [b"\x63new".as_slice(), &[opener; 12_000]].concat();
        assert!(matches!(check(&with_entry(&unclosed)), Err(Error::Cbor(_))));
        assert!(check(&[opener; 16_000]).is_err());
    }
}

#[test]
fn truncated_oversized_and_overlong_input_is_an_error() {
    let (bytes, payload) = (AUTHORITY.attest(&CLAIMS), AUTHORITY.payload(&CLAIMS));
    assert!((0..bytes.len()).all(|length| check(&bytes[..length]).is_err()));
    let cut = |length| AUTHORITY.sign(&payload[..length]);
    assert!(
        (0..payload.len())
            .step_by(61)
            .all(|length| check(&cut(length)).is_err())
    );
    assert_eq!(check(&[0; 16_385]), Err(Error::TooLarge { size: 16_385 }));
    assert!(check(&AUTHORITY.sign(&[[0xbb].as_slice(), &[0xff; 8]].concat())).is_err());
    let user_data = &[0; 1025];
    let overlong = AUTHORITY.attest(&Claims {
        user_data,
        ..CLAIMS
    });
    assert_eq!(check(&overlong), Err(Error::BadField("user_data")));
}

proptest! {
    #[test]
    fn any_changed_byte_is_refused(at: prop::sample::Index, change in 1..=255u8) {
        let mut bytes = AUTHORITY.attest(&CLAIMS);
        *at.get_mut(&mut bytes) ^= change;
        prop_assert!(check(&bytes).is_err());
    }
}
