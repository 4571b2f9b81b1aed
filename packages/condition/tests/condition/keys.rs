use cosmwasm_std::{Addr, to_hex};
use cw_storage_plus::{Item, Map, PrimaryKey};
use lookout_condition::{Condition, KeyPart, Reading, Source};
use proptest::prelude::*;

use crate::{ADDRESS, RAW_ADDRESS, above, item, price};

fn place(source: Source) -> String {
    let place = source.place().unwrap().unwrap();
    format!("{} {}", place.store, to_hex(place.key))
}

fn entry(key: Vec<KeyPart>) -> String {
    place(Source::Entry {
        contract: ADDRESS.into(),
        map: "balance".into(),
        key,
        path: Vec::new(),
    })
}

fn in_contract(key: &[u8]) -> String {
    format!("wasm 03{RAW_ADDRESS}{}", to_hex(key))
}

fn by_storage_plus<'a, K: PrimaryKey<'a>>(key: K) -> String {
    in_contract(&Map::<K, u8>::new("balance").key(key))
}

#[test]
fn bank_and_wasm_keys_are_those_of_the_modules() {
    let (contract, denom) = (|| ADDRESS.into(), || "inj".into());
    assert_eq!(place(Source::Supply { denom: denom() }), "bank 00696e6a");
    assert_eq!(
        place(Source::Balance {
            address: contract(),
            denom: denom()
        }),
        format!("bank 0214{RAW_ADDRESS}696e6a")
    );
    let info = format!("wasm 02{RAW_ADDRESS}");
    assert_eq!(
        place(Source::CodeId {
            contract: contract()
        }),
        info
    );
    assert_eq!(
        place(Source::Admin {
            contract: contract()
        }),
        info
    );
    assert_eq!(
        entry(vec![KeyPart::Text("a".into())]),
        format!("wasm 03{RAW_ADDRESS}000762616c616e636561")
    );
}

#[test]
fn an_items_key_is_that_of_storage_plus() {
    let expected = in_contract(Item::<u8>::new("token_info").as_slice());
    assert_eq!(place(item("token_info").source), expected);
}

proptest! {
    #[test]
    fn an_entrys_key_is_that_of_storage_plus(
        text in ".{0,20}",
        bytes: Vec<u8>,
        (a, b, c, d, e) in any::<(u8, u16, u32, u64, u128)>(),
    ) {
        use KeyPart::{Bytes, Text, U8, U16, U32, U64, U128};
        let address = Addr::unchecked(&text);
        prop_assert_eq!(entry(vec![Text(text.clone())]), by_storage_plus(&address));
        prop_assert_eq!(entry(vec![U64(d.into())]), by_storage_plus(d));
        prop_assert_eq!(
            entry(vec![Bytes(bytes.clone().into()), U128(e.into()), Text(text.clone())]),
            by_storage_plus((bytes, e, text))
        );
        prop_assert_eq!(entry(vec![U8(a), U16(b), U32(c)]), by_storage_plus((a, b, c)));
    }
}

#[test]
fn places_come_once_each_in_the_order_of_the_readings() {
    let again = Reading::new("again", item("b").source);
    let readings = vec![item("b"), price("ETH"), item("a"), again];
    let places = Condition::new("c", above("a", 0), readings).places();
    let names = Vec::from_iter(places.iter().map(|place| &place.key[21..]));
    assert_eq!(names, [b"b", b"a"]);
}
