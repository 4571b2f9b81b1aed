//! Both shapes, against JSON as the real contracts spell it.
#![cfg(test)]

use cosmwasm_std::testing::{MockApi, MockQuerier};
use cosmwasm_std::{
    ContractResult, HexBinary, QuerierWrapper, SystemResult, Uint256, WasmQuery, from_json,
};
use lookout_feeds::{Feed, FeedError, Reading};

fn address() -> String {
    MockApi::default().addr_make("feed").into()
}

fn band(base: &str, quote: &str) -> Feed {
    Feed::Band {
        address: address(),
        base: base.into(),
        quote: quote.into(),
    }
}

fn pyth(id_bytes: usize) -> Feed {
    Feed::Pyth {
        address: address(),
        id: HexBinary::from(vec![0xab; id_bytes]),
    }
}

/// Reads from a contract that gives `answer` to exactly `question`.
fn read(feed: Feed, question: String, answer: String) -> Result<Reading, FeedError> {
    let mut querier: MockQuerier = MockQuerier::default();
    querier.update_wasm(move |query| {
        SystemResult::Ok(match query {
            WasmQuery::Smart { contract_addr, msg }
                if *contract_addr == address() && msg.as_slice() == question.as_bytes() =>
            {
                ContractResult::Ok(answer.as_bytes().into())
            }
            _ => ContractResult::Err("no such price".into()),
        })
    });
    let feed = feed.check(&MockApi::default())?;
    feed.read(&QuerierWrapper::new(&querier))
}

fn read_band(rate: &str, base: &str, quote: &str) -> Result<Reading, FeedError> {
    let question = r#"{"get_reference_data":{"symbol_pair":["BTC","USD"]}}"#;
    let answer = format!(
        r#"{{"rate":"{rate}","last_updated_base":{base},"last_updated_quote":{quote},"new":[1]}}"#
    );
    read(band("BTC", "USD"), question.into(), answer)
}

fn read_pyth(price: &str, time: i64) -> Result<Reading, FeedError> {
    let id = "ab".repeat(32);
    let price = format!(r#"{{"price":"{price}","conf":"7","expo":-8,"publish_time":{time}}}"#);
    let answer = format!(r#"{{"price_feed":{{"id":"{id}","price":{price},"ema_price":{price}}}}}"#);
    let question = format!(r#"{{"price_feed":{{"id":"{id}"}}}}"#);
    read(pyth(32), question, answer)
}

#[test]
fn a_usd_pair_is_as_old_as_its_base() {
    let reading = read_band("5", r#""1700""#, r#""18446744073709551615""#).unwrap();
    assert_eq!(reading.updated_at, 1700);
}

#[test]
fn a_cross_pair_is_as_old_as_its_older_side_with_or_without_quotes() {
    assert_eq!(read_band("5", "1700", "1600").unwrap().updated_at, 1600);
    assert_eq!(read_band("5", "1500", "1600").unwrap().updated_at, 1500);
}

#[test]
fn the_largest_band_rate_loses_no_digit() {
    let rate = Uint256::MAX.to_string();
    let price = read_band(&rate, "1", "1").unwrap().price;
    assert_eq!((price.mantissa.to_string(), price.exponent), (rate, -18));
}

#[test]
fn a_pyth_price_keeps_its_sign_and_exponent() {
    let Reading { price, updated_at } = read_pyth("-3763000001", 1700).unwrap();
    assert_eq!(price.mantissa.to_string(), "-3763000001");
    assert_eq!((price.exponent, updated_at), (-8, 1700));
}

#[test]
fn a_time_that_is_no_unix_time_is_an_error() {
    assert_eq!(read_pyth("1", -1).unwrap_err(), FeedError::NegativeTime(-1));
    for time in ["-1", "1.5", r#""soon""#, "null"] {
        let error = read_band("5", time, "1").unwrap_err();
        assert!(matches!(error, FeedError::Unreadable { .. }), "{time}");
    }
}

#[test]
fn a_failed_read_names_the_feed_and_the_cause() {
    let error = read(band("BTX", "USD"), String::new(), String::new()).unwrap_err();
    let error = error.to_string();
    assert!(error.starts_with(&format!("cannot read BTX/USD at {}", address())));
    assert!(error.contains("no such price"), "{error}");
}

#[test]
fn a_config_that_cannot_name_a_price_is_refused() {
    let check = |feed: Feed| feed.check(&MockApi::default()).unwrap_err();
    for (base, quote) in [("", "USD"), ("BTC", ""), ("USD", "USD")] {
        assert!(matches!(
            check(band(base, quote)),
            FeedError::BadPair { .. }
        ));
    }
    assert_eq!(check(pyth(31)), FeedError::BadId(31));
    assert_eq!(check(pyth(33)), FeedError::BadId(33));
    let nowhere = from_json(r#"{"band":{"address":"x","base":"A","quote":"B"}}"#).unwrap();
    assert!(matches!(check(nowhere), FeedError::BadAddress { .. }));
}

#[test]
fn a_mistyped_config_key_is_refused() {
    let feed = from_json::<Feed>(r#"{"pyth":{"address":"x","id":"ab","base":"A"}}"#);
    assert!(
        feed.unwrap_err()
            .to_string()
            .contains("unknown field `base`")
    );
}
