use lookout_toml::{deserialize, parse, tidy};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    count: u8,
    factor: f64,
    on: bool,
    name: String,
    list: Vec<String>,
    rules: Vec<Rule>,
    msg: Value,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Rule {
    Slot { blocks: Option<u32> },
}

/// An error is its line and its message.
fn read(text: &str) -> Result<File, (usize, String)> {
    let tidied = tidy(text);
    assert_eq!(tidied.len(), text.len());
    let file = parse(&tidied).and_then(|table| deserialize(&table, &tidied));
    file.map_err(|flaw| {
        let before = &text[..flaw.span.unwrap().start];
        (before.matches('\n').count() + 1, flaw.message)
    })
}

#[test]
fn quoted_numbers_and_switches_and_a_lone_item_are_read() {
    let text = "count = '2_0'\nfactor = \" 1.5 \"\non = 'true'\nlist = 'http://a'\n\
                [[rules]]\nslot.blocks = '6'\n[[rules]]\nslot = { blocks = \"7\" }";
    let expected = File {
        count: 20,
        factor: 1.5,
        on: true,
        list: vec!["http://a".into()],
        rules: Vec::from([6, 7].map(|n| Rule::Slot { blocks: Some(n) })),
        ..File::default()
    };
    assert_eq!(read(text), Ok(expected));
}

#[test]
fn a_string_stays_one_wherever_a_string_will_do() {
    let file = read("count = '1'\nname = '2'\nlist = '3'\nmsg = { a = '4', b = 'true' }").unwrap();
    assert_eq!((&*file.name, &*file.list[0]), ("2", "3"));
    assert_eq!(file.msg, json!({ "a": "4", "b": "true" }));
}

#[test]
fn what_is_no_clear_number_or_item_is_refused_as_it_was_written() {
    for (line, message) in [
        (
            "count = '1,000'",
            "string \"1,000\", expected a whole number from 0 to 255",
        ),
        (
            "count = '1.5'",
            "string \"1.5\", expected a whole number from 0 to 255",
        ),
        (
            "count = '1h'",
            "string \"1h\", expected a whole number from 0 to 255",
        ),
        (
            "count = ''",
            "string \"\", expected a whole number from 0 to 255",
        ),
        (
            "count = '300'",
            "integer `300`, expected a whole number from 0 to 255",
        ),
        ("on = '1'", "string \"1\", expected a boolean"),
        ("factor = 'x'", "expected a number"),
        ("list = 'a b'", "expected a sequence"),
        ("list = 'a,b'", "expected a sequence"),
        ("list = ''", "expected a sequence"),
    ] {
        let (at, said) = read(&format!(
            "```toml\nrules = [{{ slot.blocks = '2' }}]\n{line}\n```"
        ))
        .unwrap_err();
        assert!(at == 3 && said.ends_with(message), "{line}: {at} {said}");
    }
}

#[test]
fn fences_and_odd_spaces_are_dropped_outside_strings_only() {
    let name = "a\u{a0}b # c\n```\n\u{200b}";
    let clean = format!("name = '''{name}'''\ncount = 1\n");
    for pasted in [
        format!("```toml\n{clean}```\n"),
        format!("\n  ~~~~\n{clean}~~~~"),
        clean.replace(" = ", "\u{a0}=\u{202f}"),
        format!("\u{feff}\u{3000}{}", clean.replace('1', "1\u{200b}")),
    ] {
        let file = read(&pasted).unwrap();
        assert_eq!((&*file.name, file.count), (name, 1));
    }
    assert_eq!(read("\ncount = 1 ```").unwrap_err().0, 2);
}

#[test]
fn no_string_of_json_is_changed_however_it_is_laid_out() {
    let parts = [
        "", "\u{a0}", "\u{3000}", "\u{200b}", " ", "\"", "\\", "'", "#", ":", ",", "```",
    ];
    for (first, second) in parts.iter().flat_map(|a| parts.map(|b| (a, b))) {
        let text = format!("{first}{second}\u{a0}{first}");
        let value = json!({ *first: text, &text: [-1.5, second, { "a": text }, null, text] });
        for written in [format!("{value}"), format!("{value:#}")] {
            assert_eq!(*tidy(&written), written);
            let pasted = tidy(&format!("```json\n{written}\u{a0}\n```"));
            assert_eq!(serde_json::from_str::<Value>(&pasted).unwrap(), value);
        }
    }
}

#[test]
fn dotted_keys_within_inline_tables_are_refused_past_the_stated_depth() {
    let key = ["a"; 70].join(".");
    let nested = format!("{}1{}", format!("{{{key} = ").repeat(70), "}".repeat(70));
    let refusal = (2, "tables and arrays are nested more than 256 deep".into());
    assert_eq!(read(&format!("\nmsg = {nested}")), Err(refusal));
    let (_, said) = read(&format!("count = '{nested}'")).unwrap_err();
    assert!(said.ends_with("expected a whole number from 0 to 255"));
}

#[test]
fn the_deepest_value_that_is_allowed_is_read() {
    let key = ["a"; 64].join(".");
    let nested = format!("{}1{}", format!("{{{key} = ").repeat(4), "}".repeat(4));
    let file = read(&format!("count = '1'\nmsg = {nested}")).unwrap();
    assert_eq!(file.msg.pointer(&"/a".repeat(256)), Some(&json!(1)));
}

#[test]
fn only_so_many_strings_are_mended() {
    let rules = |count| "[[rules]]\nslot.blocks = '6'\n".repeat(count);
    assert_eq!(read(&rules(256)).unwrap().rules.len(), 256);
    assert_eq!(read(&rules(257)).unwrap_err().0, 514);
}
