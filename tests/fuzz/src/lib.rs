//! Fuzz targets for the parsers that face strangers' bytes. None may panic, or accept a forgery.

mod condition;
mod enclave;
mod proof;

use std::sync::LazyLock;

use cosmwasm_std::testing::MockApi;
use lookout_nitro::test_root::{AUTHORITY, Claims, MEASUREMENT};
use lookout_redstone::testing::{TestKey, payload};
use lookout_vrf::{PublicKey, SecretKey};
use sha2::{Digest, Sha256};

pub struct Target {
    pub name: &'static str,
    /// Sound inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
    /// Says whether the input was accepted.
    pub run: fn(&[u8]) -> bool,
}

pub const TARGETS: [Target; 6] = [
    Target {
        name: "attestation",
        seeds: || vec![AUTHORITY.attest(&CLAIMS)],
        run: attestation,
    },
    Target {
        name: "report",
        seeds: reports,
        run: report,
    },
    Target {
        name: "vrf",
        seeds: || vec![PROVEN.clone()],
        run: vrf,
    },
    Target {
        name: "enclave",
        seeds: enclave::seeds,
        run: enclave::run,
    },
    Target {
        name: "condition",
        seeds: condition::seeds,
        run: condition::run,
    },
    Target {
        name: "proof",
        seeds: proof::seeds,
        run: proof::run,
    },
];

const CLAIMS: Claims = Claims {
    timestamp_ms: 1,
    measurement: MEASUREMENT,
    public_key: b"key",
    user_data: b"data",
};

fn attestation(bytes: &[u8]) -> bool {
    // The root is pinned by its hash, so a changed one would never reach the X.509 parser. Any of the
    // certificates' bytes may be changed if the input itself says which root to trust.
    let Ok(claimed) = lookout_nitro::parse_unverified(bytes) else {
        return false;
    };
    let root = Sha256::digest(claimed.root()).into();
    let Ok(document) = lookout_nitro::verify(bytes, &root, 1) else {
        return false;
    };
    assert_eq!(
        (document.public_key, document.user_data),
        (Some(CLAIMS.public_key), Some(CLAIMS.user_data))
    );
    true
}

fn reports() -> Vec<Vec<u8>> {
    let package = |key| TestKey(key).package(1000, &[("ETH", 5u8.into()), ("BTC", 6u8.into())]);
    vec![
        payload(&[package(1)]),
        payload(&[package(1), package(2), package(3)]),
    ]
}

fn report(bytes: &[u8]) -> bool {
    static SIGNER: LazyLock<lookout_redstone::Signer> = LazyLock::new(|| TestKey(1).signer());
    let Ok(packages) = lookout_redstone::parse(bytes) else {
        return false;
    };
    for package in packages.iter().take(3) {
        let points = Vec::from_iter(
            package
                .points
                .iter()
                .map(|point| format!("{} {}", point.feed, point.value)),
        );
        if package
            .signer(&MockApi::default())
            .is_ok_and(|signer| signer == *SIGNER)
        {
            assert_eq!(
                (package.timestamp_ms, points),
                (1000, vec!["ETH 5".into(), "BTC 6".into()])
            );
        }
    }
    true
}

/// A public key, and its proof of the empty input.
static PROVEN: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let key = SecretKey::from_bytes(&[1; 32]);
    [
        key.public_key().to_bytes().to_vec(),
        key.prove(b"").expect("a proof"),
    ]
    .concat()
});

fn vrf(bytes: &[u8]) -> bool {
    let (key, proof) = bytes.split_at(bytes.len().min(32));
    let is_accepted = PublicKey::from_bytes(key)
        .and_then(|key| key.verify(b"", proof))
        .is_ok();
    assert_eq!(is_accepted, bytes == *PROVEN);
    is_accepted
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_target_accepts_its_seeds_and_no_half_of_one() {
        for target in super::TARGETS {
            for seed in (target.seeds)() {
                assert!((target.run)(&seed), "{}", target.name);
                assert!(!(target.run)(&seed[..seed.len() / 2]), "{}", target.name);
            }
        }
    }
}
