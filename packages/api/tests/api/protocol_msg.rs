use cosmwasm_std::{from_json, to_json_string};
use lookout_api::{ExecuteMsg, ProtocolMsg};

/// Without its position in the text.
fn complaint<T>(parsed: cosmwasm_std::StdResult<T>) -> String {
    let text = parsed.map_or_else(|error| error.to_string(), |_| String::new());
    text.split(" at line ").next().unwrap_or_default().into()
}

#[test]
fn both_forms_keep_their_json() {
    let settle = ExecuteMsg::Settle {};
    for (json, msg) in [
        (r#"{"settle":{}}"#, settle.clone().into()),
        (
            r#"{"without_notices":{"msg":{"settle":{}}}}"#,
            ProtocolMsg::without_notices(settle),
        ),
    ] {
        assert_eq!(to_json_string(&msg).unwrap(), json);
        assert_eq!(from_json::<ProtocolMsg>(json).unwrap(), msg);
    }
}

#[test]
fn a_malformed_message_gets_the_error_of_its_own_parser_in_either_form() {
    for json in [
        r#"{"stak":{}}"#,
        r#"{"stake":{"amount":"1"}}"#,
        r#"{"alert":{}}"#,
        r#"{"retry_notice":{"round":"1","subscriber":"a"}}"#,
        r#"{"stake":{},"fund":{}}"#,
        r#""stake""#,
        "7",
    ] {
        let expected = complaint(from_json::<ExecuteMsg>(json));
        assert!(!expected.is_empty());
        assert_eq!(complaint(from_json::<ProtocolMsg>(json)), expected);
        let wrapped = format!(r#"{{"without_notices":{{"msg":{json}}}}}"#);
        assert_eq!(complaint(from_json::<ProtocolMsg>(wrapped)), expected);
    }
}

#[test]
fn a_wrapper_takes_one_field() {
    let parse = |json| complaint(from_json::<ProtocolMsg>(json));
    assert!(parse(r#"{"without_notices":{}}"#).contains("missing field `msg`"));
    assert!(parse(r#"{"without_notices":{"settle":{}}}"#).contains("unknown field `settle`"));
}
