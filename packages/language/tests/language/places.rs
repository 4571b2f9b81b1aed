use crate::{file_for, refused};

fn with_alert_if(written: &str) -> String {
    format!("[[conditions]]\nname = 'c'\nalert_if = {written}\nread.a = {{ supply = 'a' }}\n")
}

#[test]
fn a_mistake_is_shown_under_its_line() {
    let mistake = refused(&with_alert_if("\"a §= 1\""), "");
    let lines = [
        "line 3, column 15, `conditions.alert_if`: write `==` in place of `=`",
        "  alert_if = \"a = 1\"",
        "                ^",
    ];
    assert_eq!(mistake.to_string(), lines.join("\n"));
}

#[test]
fn the_place_is_right_in_each_kind_of_string_and_file() {
    let strings = [
        r#"'a == "é\\" or a §= 1'"#,
        r#""a == \"\u00e9\U0001F600é\\\\\"\tor\na §= 1""#,
        r#""\x61 §\u003d 1""#,
        "'''\na > 1 or\n  a §= 1'''",
        "\"\"\"\n\n a > 1 \\\n\n  or a \\  \n \\\n §= 1\"\"\"",
        "\"\"\"\\\n  §= 1\"\"\"",
        "\"\"\"\"\" == a or\na §= 1\"\"\"",
    ];
    for written in strings {
        for start in ["", "\u{feff}", "\u{feff}# Überwachung 監視\n"] {
            let file = start.to_owned() + &with_alert_if(written);
            refused(&file, "in place of `=`");
            refused(&file.replace('\n', "\r\n"), "in place of `=`");
        }
    }
}

#[test]
fn the_caret_allows_for_tabs_and_wide_characters() {
    let file = with_alert_if("\t\"a == '監視' §& 1\"").replace('\n', "\r\n");
    let expected = format!("  alert_if =  \"a == '監視' & 1\"\n  {}^", " ".repeat(25));
    assert_eq!(refused(&file, "").excerpt, Some(expected));
}

#[test]
fn a_long_line_is_cut_around_the_place() {
    let spaces = " ".repeat(5_000);
    let mistake = refused(&with_alert_if(&format!("'a{spaces}§={spaces}1'")), "");
    let excerpt = mistake.excerpt.unwrap();
    let (line, caret) = excerpt.split_once('\n').unwrap();
    assert!(line.len() < 220, "{line}");
    assert_eq!(line.chars().position(|c| c == '='), caret.find('^'));
}

#[test]
fn a_line_that_may_hold_a_secret_is_not_shown() {
    let secret = "5".repeat(64);
    for file in [
        format!("[key]\nhex = '{secret}' §x"),
        format!("§token = '{secret}'"),
        file_for("a > 1").replace("['0x", &format!("[§'{secret}', '0x")),
    ] {
        assert!(!refused(&file, "").to_string().contains(&secret));
    }
    let broken = refused(&with_alert_if("\"a == \"§x\"\""), "");
    assert!(broken.excerpt.is_some());
}
