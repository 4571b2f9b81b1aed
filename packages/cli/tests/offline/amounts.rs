//! Numbers and amounts as people type them.

use crate::folder::Folder;

/// The penalty that `simulate` read, going by what the one silent node loses.
fn penalty(typed: &str) -> String {
    let line = format!("simulate --protocol lockstep --nodes 2 --alerters 1 --penalty {typed}");
    let loss = Folder::new().json(&line)["payoffs"][1].clone();
    loss.as_str().unwrap().trim_start_matches('-').into()
}

#[test]
fn a_plain_number_is_read_in_each_form_that_is_clear() {
    for (typed, expected) in [
        ("1_000", "1000"),
        ("1,000", "1000"),
        ("1e6", "1000000"),
        ("+7", "7"),
        ("2.5k", "2500"),
        ("50M", "50000000"),
        ("1.5B", "1500000000"),
    ] {
        assert_eq!(penalty(typed), expected);
    }
}

#[test]
fn a_plain_number_that_is_unclear_is_refused_with_a_right_form() {
    for (typed, form) in [
        ("1.5", "such as 1000"),
        ("1.000", "such as 1000"),
        ("1,5", "1,000,000"),
        ("$50M", "write 50000000"),
        ("0M", "as in 50M"),
        ("50m", "k, M or B"),
        ("5inj", "with no unit"),
    ] {
        let line = format!("simulate --protocol lockstep --nodes 2 --penalty {typed}");
        Folder::new().assert_refused(&line, &[form]);
    }
}

#[test]
fn an_amount_that_no_denomination_could_make_right_is_refused_without_a_config() {
    let folder = Folder::new();
    for amount in ["1.5", "inj", "+5", "$5", "1 000", "1e-3", "1.2.3INJ"] {
        folder.assert_refused(&format!("stake {amount}"), &["whole number", "1.5ATOM"]);
    }
    folder.assert_refused("fund 0inj", &["above 0"]);
    folder.assert_refused("fund 0.0 INJ", &["above 0"]);
    folder.assert_refused("fund 5INJ INJ", &["whole number"]);
    folder.assert_refused(&format!("fund {}0", u128::MAX), &["largest amount"]);
}
