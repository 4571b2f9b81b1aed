//! Admins and checksums.

use cosmwasm_std::HexBinary;

use super::{NONE, codes, terms};
use crate::checksums::Checksums;
use crate::facts::{Subscriber, SubscriberKind};
use crate::finding::{Code, Promise};
use crate::part::{Part, PastCode};
use crate::rules::findings;

fn stored(name: &str) -> Part {
    Part {
        code_id: Some(1),
        checksum: Some(HexBinary::from([7; 32])),
        name: Some(name.into()),
        ..Part::at("contract")
    }
}

#[test]
fn a_contracts_own_name_counts_against_it_and_never_for_it() {
    let with = |name, listing: Option<(&str, &str)>| {
        codes(|it| {
            it.protocol = stored(name);
            it.checksums = listing.map(|(byte, file)| {
                let mut checksums = Checksums::default();
                checksums
                    .add(&format!("{}  {file}", byte.repeat(32)))
                    .unwrap();
                checksums
            });
        })
    };
    let own = "crates.io:lookout-sequential";
    assert_eq!(with(own, None), NONE);
    assert_eq!(with("crates.io:cw20-base", None), [Code::UnknownCode]);
    assert_eq!(
        with(own, Some(("08", "sequential.wasm"))),
        [Code::UnknownCode]
    );
    assert_eq!(with(own, Some(("07", "lockstep.wasm"))), [Code::WrongCode]);
    assert_eq!(
        with(own, Some(("07", "lookout_sequential-0.1.0.wasm"))),
        NONE
    );
}

#[test]
fn state_that_other_code_may_have_written_is_found_with_or_without_checksums() {
    let with = |listing: &str, is_imported: bool| {
        codes(|it| {
            it.protocol = stored("crates.io:lookout-sequential");
            let (code_id, checksum) = (2, [8; 32].into());
            it.protocol.past_code = vec![PastCode { code_id, checksum }];
            it.protocol.is_imported = is_imported;
            let text = format!(
                "{} sequential\n{} {listing}",
                "07".repeat(32),
                "08".repeat(32)
            );
            let mut checksums = Checksums::default();
            checksums.add(&text).unwrap();
            it.checksums = Some(checksums).filter(|_| !listing.is_empty());
        })
    };
    assert_eq!(with("sequential.wasm", false), NONE);
    assert_eq!(with("sequential.wasm", true), [Code::UnknownPastCode]);
    assert_eq!(with("guardian.wasm", false), [Code::UnknownPastCode]);
    assert_eq!(with("", false), [Code::UnknownPastCode]);
}

#[test]
fn a_breakers_admin_mutes_the_alarm_and_a_protected_contracts_admin_breaks_nothing() {
    let with = |kind| {
        let mut facts = terms();
        let part = Part::planned(Some("admin\u{1b}[2J".into()));
        facts.subscribers = Some(vec![Subscriber::new(part, 300_000, kind)]);
        findings(&facts).pop()
    };
    let finding = with(SubscriberKind::Breaker).unwrap();
    assert_eq!(
        (finding.code, finding.promise),
        (Code::SubscriberAdmin, Promise::Alarm)
    );
    assert!(!finding.to_string().contains(char::is_control));
    assert!(with(SubscriberKind::Other).is_none());
}
