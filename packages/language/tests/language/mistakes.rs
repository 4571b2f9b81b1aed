use crate::{REDSTONE, file, file_for, refused};

#[track_caller]
fn in_expressions(cases: &[(&str, &str)]) {
    for (alert_if, reason) in cases {
        refused(&file_for(alert_if), reason);
    }
}

#[track_caller]
fn in_readings(cases: &[(&str, &str)]) {
    for (table, reason) in cases {
        refused(&file("x > 1", &format!("read.x = {table}")), reason);
    }
}

#[test]
fn habits_from_other_languages_are_corrected() {
    in_expressions(&[
        ("a §= 1", "write `==` in place of `=`"),
        ("a §=== 1", "write `==`"),
        ("a §=> 1", "write `>=`"),
        ("a §<> 1", "write `!=`"),
        ("a §≥ 1", "write `>=`"),
        ("a > 1 §&& b > 1", "write `and` in place of `&&`"),
        ("a > 1 §|| b > 1", "write `or`"),
        ("§!missing(a)", "write `not`"),
        ("a > 1 §AND b > 1", "write `and` in place of `AND`"),
        ("§Not a > 1", "write `not`"),
        ("a > 5§%", "x * 0.05"),
        ("a > 1§,000", "1_000"),
        ("a > 10§^6", "1e6"),
        ("a > 10§**6", "1e6"),
        ("a < b §< c", "a < b and b < c"),
        ("a == §“x”", "curly"),
        ("§max(a) > 1", "no function `max`"),
    ]);
}

#[test]
fn broken_syntax_is_refused() {
    in_expressions(&[
        ("§", "found the end"),
        ("a >§", "found the end"),
        ("a > §and", "found `and`"),
        ("a §b", "expected an operator or the end, and found `b`"),
        ("a > 1§)", "found `)`"),
        ("§(a > 1", "never closed"),
        ("(a §b)", "an operator or `)`"),
        ("abs §a > 1", "expected `(`"),
        ("missing(§1)", "the name of a reading"),
        ("missing(a §+ b)", "expected `)`"),
        ("a > §5k", "`5k` is not a number"),
        ("a > §.5", "`.5` is not a number"),
        ("a > §1__0", "is not a number"),
        ("a > §1e161", "is not a number"),
        ("a == §\"x", "no closing quote"),
        (r#"a == "x§\q""#, "escapes"),
        (r#"a == "§\u{d800}""#, "escapes"),
        ("a §\u{200b}> 1", r"'\u{200b}' means nothing"),
    ]);
}

#[test]
fn types_must_fit() {
    in_expressions(&[
        ("§a", "a test is needed here, and this is a reading"),
        (
            "a > 1 and b §+ 1",
            "a test is needed here, and this is a number",
        ),
        (
            "(a §> 1) + 1 > 0",
            "a number is needed here, and this is a test",
        ),
        (
            "§owner + 1 > 0",
            "a number is needed here, and this is a text",
        ),
        ("owner == §5", "a text is needed here"),
        ("label §< 'x'", "texts have no order"),
        ("§scaled == '1'", "cannot be compared as a text"),
        ("§mode > 1", "its default, \"off\", is not one"),
        ("missing(§eth)", "never missing"),
        ("a / §b > 1", "a > b * 1.01"),
        ("a / (2 §* 3) > 1", "a single number"),
        ("a / §0.0 > 1", "divides by zero"),
    ]);
}

#[test]
fn a_name_must_be_declared_and_used() {
    let readings = "read.supply = { supply = 'a' }\nread.reserves = { supply = 'b' }";
    refused(
        &file("supply > §resevres", readings),
        "did you mean `reserves`?",
    );
    refused(&file("§debt > 1", readings), "one of `supply`, `reserves`");
    let readings = readings.replace("reserves", "§reserves");
    refused(
        &file("supply > 1", &readings),
        "does not use the reading `reserves`",
    );
    refused(
        &file("1 > 0", "read.§time = { supply = 'a' }"),
        "cannot name a reading",
    );
}

#[test]
fn a_reading_must_have_one_form() {
    in_readings(&[
        ("§'inj'", "expected a table, and found a TOML string"),
        ("{ §suply = 'a' }", "did you mean `supply`?"),
        ("{ supply = 'a', §decimal = 6 }", "did you mean `decimals`?"),
        ("{ supply = 'a', §path = 'b' }", "unknown key `path`"),
        ("§{ contract = '@' }", "`item`, `map`"),
        ("§{ balance = '@' }", "missing key `denom`"),
        ("{ item = 'i', §map = 'm' }", "do not go together"),
    ]);
}

#[test]
fn a_readings_values_are_checked() {
    in_readings(&[
        (
            "{ code_id = §'inj14hj2tavq8fpesdwxxcu44rty3hh90vhujaxlnq' }",
            "checksum",
        ),
        ("{ code_id = §'inj1…' }", "not a bech32 address"),
        ("{ supply = §'' }", "denom is empty"),
        ("{ supply = 'a', decimals = §-1 }", "fits a u32"),
        ("{ supply = 'a', default = §1.5 }", "found a TOML float"),
        (
            "{ supply = 'a', type = §'string' }",
            "one of `number`, `text`",
        ),
        ("{ admin = '@', type = §'number' }", "always a text"),
        ("{ admin = '@', decimals = §6 }", "no decimals"),
        (
            "{ contract = '@', item = 'i', path = 'a.b§[x]' }",
            "a.b[0].c",
        ),
        ("{ contract = '@', map = 'm', key = §[] }", "needs a key"),
        (
            "{ contract = '@', map = 'm', key = { u8 = §256 } }",
            "fits a u8",
        ),
        (
            "{ contract = '@', map = 'm', key = { §i32 = 1 } }",
            "unknown key",
        ),
        ("{ store = 's', key = §12 }", "hex in quotes"),
        ("{ store = 's', key = ['12', §'abc'] }", "not hex"),
        ("{ store = 's', key = '12', fields = §[0] }", "a field is 0"),
        ("{ redstone = §'E TH' }", "a feed id"),
        ("{ redstone = 'ETH', default = §1 }", "never missing"),
    ]);
}

#[test]
fn each_limit_of_an_expression_is_placed() {
    let sum = format!("§a{} > 0", " + a".repeat(15));
    let tests = format!("{}§missing(a)", "missing(a) or ".repeat(63));
    in_expressions(&[
        (&sum, "more than 16 deep. Each operator of a long sum"),
        (&tests.replace("§missing(", "missing(§"), "more than 64"),
        (&format!("a == §'{}'", "x".repeat(257)), "from 0 to 256"),
        (&format!("a > §{}", "9".repeat(161)), "at most 160 digits"),
    ]);
}

#[test]
fn each_limit_of_a_reading_is_placed() {
    let path = ["a"; 9].join(".");
    in_readings(&[
        ("{ supply = 'a', decimals = §37 }", "from 0 to 36"),
        (
            &format!("{{ supply = §'{}' }}", "x".repeat(257)),
            "from 0 to 256",
        ),
        (
            &format!("{{ store = 's', key = §'{}' }}", "00".repeat(513)),
            "1 to 512",
        ),
        (
            &format!("{{ store = 's', key = '00', fields = §{:?} }}", [1; 9]),
            "0 to 8",
        ),
        (
            &format!("{{ contract = '@', item = 'i', path = §'{path}' }}"),
            "0 to 8",
        ),
    ]);
}

#[test]
fn the_first_reading_or_condition_too_many_is_blamed() {
    let readings = String::from_iter((1..=9).map(|n| format!("read.r{n} = {{ supply = 'a' }}\n")));
    refused(
        &file("r1 > 1", &readings.replace("r9", "§r9")),
        "readings is 9",
    );
    let sixteen = "[[conditions]]\n".repeat(16);
    refused(&format!("{sixteen}§[[conditions]]"), "conditions is 17");
}

#[test]
fn no_nesting_overflows_the_stack() {
    for opening in ["(", "abs(", "-", "not ", "a + ", "a * (", "a > 1 or "] {
        for times in [40, 250, 100_000] {
            let file = file_for(&format!("{}a > 1", opening.repeat(times)));
            let reason = lookout_language::compile(&file).unwrap_err().reason;
            assert!(reason.contains("more than"), "{reason}");
        }
    }
    for opening in ["[", "{ a = "] {
        let file = format!("conditions = {}", opening.repeat(100_000));
        assert!(lookout_language::compile(&file).is_err());
    }
    // TOML's parser bounds dots and braces apart, and the two multiply.
    let level = format!("{} = {{ ", ["a"; 79].join("."));
    let file = format!("{}{}", level.repeat(79), "}".repeat(79));
    assert!(lookout_language::compile(&file).is_err());
}

#[test]
fn a_file_needs_well_named_conditions() {
    let named = |name: &str| file_for("a > 1").replace("'c'", name);
    refused("§[chain]", "no [[conditions]]");
    refused("§[conditions]\nname = 'c'", "in double brackets");
    refused("§[[conditions]]\nname = 'c'", "missing key `alert_if`");
    refused("[[conditions]]\n§alertif = 'a'", "did you mean `alert_if`?");
    refused(&named("§'frozen'"), "frozen light client");
    refused(&named(&format!("§'{}'", "x".repeat(33))), "1 to 32");
    refused(
        &(named("'c'").replace(REDSTONE, "") + &named("§'c'")),
        "given twice",
    );
}

#[test]
fn prices_need_sound_signers() {
    let priced = file("x > 1", "read.x = §{ redstone = 'ETH' }");
    refused(&priced.replace(REDSTONE, ""), "needs a [redstone] table");
    let with = |old: &str, new: &str| file_for("eth > 1").replace(old, new);
    refused(&with("threshold = 1", "threshold = §2"), "from 1 to 1");
    refused(&with("threshold", "§treshold"), "unknown field `treshold`");
    let others = String::from_iter((0..32).map(|n| format!("'{n:040}', ")));
    refused(
        &with("= ['0x", &format!("= §[{others}'0x")),
        "signers is 33",
    );
}
