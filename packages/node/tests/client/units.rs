use lookout_node::chain::Rpc;
use lookout_node::config::ChainConfig;
use lookout_node::cosmrs::proto::cosmos::bank::v1beta1 as bank;
use lookout_node::units::{Number, NumberError, Units};

use crate::config::{CHAIN, assert_refused};
use crate::mock::{self, Chain, found};

fn scaled(text: &str, exponent: u32) -> Result<u128, NumberError> {
    text.parse::<Number>()?.scaled(exponent)
}

#[test]
fn a_whole_number_is_read_exactly_or_refused_with_its_cause() {
    use NumberError::{Fraction, Grouping, Shape, TooLarge};
    for (text, expected) in [
        ("007", Ok(7)),
        ("1_0_0", Ok(100)),
        ("12,345,678", Ok(12_345_678)),
        ("1,000", Ok(1000)),
        ("1.25E+2", Ok(125)),
        ("1200e-2", Ok(12)),
        ("0e999", Ok(0)),
        ("340282366920938463463374607431768211455", Ok(u128::MAX)),
        ("340282366920938463463374607431768211456", Err(TooLarge)),
        ("4e38", Err(TooLarge)),
        ("1e9999", Err(TooLarge)),
        ("1.5", Err(Fraction)),
        ("1.000", Err(Fraction)),
        ("1e-1", Err(Fraction)),
        ("1,500e18", Err(NumberError::Comma)),
        ("1,00", Err(Grouping)),
        ("0,500", Err(Grouping)),
        ("1234,567", Err(Grouping)),
        ("_1", Err(Grouping)),
        ("1.000,5", Err(Shape)),
        ("1e", Err(Shape)),
        ("-1", Err(Shape)),
        (".", Err(Shape)),
        ("", Err(Shape)),
        ("１", Err(Shape)),
    ] {
        assert_eq!(
            text.parse().and_then(|it: Number| it.whole()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_number_of_display_units_is_never_rounded_or_guessed() {
    assert_eq!(
        scaled("1.000000000000000001", 18),
        Ok(1_000_000_000_000_000_001)
    );
    assert_eq!(scaled(".5", 6), Ok(500_000));
    assert_eq!(scaled("1,500.0", 1), Ok(15_000));
    assert_eq!(scaled("1,000,000", 1), Ok(10_000_000));
    assert_eq!(scaled("1,500", 6), Err(NumberError::Comma));
    assert_eq!(scaled("0.0000001", 6), Err(NumberError::Fraction));
}

#[test]
fn what_is_shown_can_be_typed_back() {
    let atom = Units::new("uatom", "ATOM", 6).unwrap();
    let shown = [0_u128, 5, 1_500_000, 10_000_000].map(|amount| atom.show(amount));
    assert_eq!(shown, ["0 ATOM", "0.000005 ATOM", "1.5 ATOM", "10 ATOM"]);
    assert_eq!(Units::base("uatom").show(50_u128), "50uatom");
    for exponent in [0, 1, 18, 30] {
        for amount in [0, 1, 10, 1_000_100, u128::MAX] {
            let text = Units::new("base", "X", exponent).unwrap().show(amount);
            assert_eq!(scaled(text.trim_end_matches(" X"), exponent), Ok(amount));
        }
    }
}

#[test]
fn units_that_could_be_misread_are_refused_in_the_config() {
    for (unit, expected) in [
        ("symbol = 'uatom', exponent = 6", "the symbol must differ"),
        ("symbol = '1INCH', exponent = 6", "expected a symbol"),
        ("symbol = 'ATOM', exponent = 60", "the exponent is 60"),
    ] {
        let text = format!("{CHAIN}units = {{ uatom = {{ {unit} }} }}");
        assert_refused(text, &format!(", line 6, `chain.units`: {expected}"));
    }
}

/// An endpoint whose every denomination has this metadata.
fn claiming(base: &str, symbol: &str, exponent: u32) -> String {
    let unit = |denom: &str, exponent| bank::DenomUnit {
        denom: denom.into(),
        exponent,
        aliases: vec![],
    };
    let metadata = Some(bank::Metadata {
        denom_units: vec![
            unit(base, 0),
            unit("milli", 3),
            unit(&symbol.to_lowercase(), exponent),
        ],
        base: base.into(),
        display: symbol.to_lowercase(),
        ..Default::default()
    });
    let reply = bank::QueryDenomMetadataResponse { metadata };
    Chain::new().endpoint_with("DenomMetadata", move |_, _| Some(found(&reply)))
}

#[test]
fn the_chains_metadata_is_used_only_if_it_is_plausible() {
    for (denom, (base, symbol, exponent), expected) in [
        ("uatom", ("uatom", "ATOM", 6), "2 ATOM"),
        ("inj", ("inj", "INJ", 18), "0.000000000002 INJ"),
        ("factory/a/b", ("factory/a/b", "B", 4), "200 B"),
        ("uatom", ("uatom", "ATOM", 9), "2000000uatom"),
        ("inj", ("inj", "INJ", 21), "2000000inj"),
        ("uatom", ("uosmo", "OSMO", 6), "2000000uatom"),
        (
            "factory/a/b",
            ("factory/a/b", "ATOM", 6),
            "2000000factory/a/b",
        ),
        ("ibc/AB", ("ibc/AB", "X\u{1b}[2J", 6), "2000000ibc/AB"),
        ("ibc/AB", ("ibc/AB", "X", 77), "2000000ibc/AB"),
        ("ibc/AB", ("ibc/AB", "X", 0), "2000000ibc/AB"),
    ] {
        let units = mock::rpc(&[claiming(base, symbol, exponent)]).units(denom);
        assert_eq!(units.show(2_000_000_u128), expected);
    }
    let without_metadata = mock::rpc(&[Chain::new().endpoint()]);
    assert_eq!(without_metadata.units("uatom"), Units::base("uatom"));
}

#[test]
fn the_config_comes_before_the_chain() {
    let table = format!(
        "id = 'test-1'\nprefix = 'cosmos'\ngas_price = '1uatom'\nrpc = [{:?}]\n\
         units.token = {{ symbol = 'OURS', exponent = 2 }}",
        claiming("token", "THEIRS", 9)
    );
    let config: ChainConfig = toml::from_str(&table).unwrap();
    let units = Rpc::new(&config).units("token");
    assert_eq!(units, Units::new("token", "OURS", 2).unwrap());
}

#[test]
fn an_endpoint_that_gives_another_exponent_is_named() {
    let urls = [6, 6, 9].map(|exponent| claiming("token", "TKN", exponent));
    let dispute = |urls: &[String]| {
        let rpc = mock::rpc(urls);
        rpc.endpoint_disputing(&rpc.units("token"))
    };
    assert!(dispute(&urls[..2]).is_none());
    assert_eq!(dispute(&urls).unwrap().expose(), urls[2]);
}
