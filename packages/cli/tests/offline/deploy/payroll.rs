//! The `[payroll]` table, and amounts in display units.

use super::{CHECK, INJ_ADDRESS, RECOMMENDED, codes, offline};

const CODE: &str = "code = \"../artifacts/payroll.wasm\"";
const WAGE: &str = "wage = \"0.02 INJ\"";
const EPOCH: &str = "epoch_blocks = 50000";
const PENALTY: &str = "penalty = \"1 INJ\"";

#[test]
fn the_plan_shows_amounts_in_display_units() {
    let text = String::from_utf8(offline(RECOMMENDED, &[]).run(CHECK).stdout).unwrap();
    for words in ["0.02 INJ every 50000 blocks", "100 INJ", "192 INJ"] {
        assert!(text.contains(words), "no {words:?} in: {text}");
    }
}

#[test]
fn an_amount_means_the_same_in_either_unit() {
    for typed in [
        "'1INJ'",
        "'1e18'",
        "1_000_000_000_000_000_000",
        "'1000000000000000000inj'",
    ] {
        let edit = (PENALTY, &*format!("penalty = {typed}"));
        let report = offline(RECOMMENDED, &[edit]).json(CHECK);
        assert_eq!(
            report["cost_of_silence"], "192000000000000000000",
            "{typed}"
        );
    }
}

#[test]
fn an_amount_whose_unit_is_not_known_is_refused_with_its_key() {
    for (edit, words) in [
        (("units.inj", "# units.inj"), ["`penalty`", "under [chain]"]),
        ((WAGE, "wage = '2 ATOM'"), ["`wage`", "must be in INJ"]),
        ((PENALTY, "penalty = '1.5'"), ["`penalty`", "write 1.5INJ"]),
    ] {
        offline(RECOMMENDED, &[edit]).assert_refused(CHECK, &words);
    }
}

#[test]
fn the_notice_for_leaving_must_span_two_epochs() {
    // It is 1000 rounds of 20 slots of 6 blocks.
    offline(RECOMMENDED, &[(EPOCH, "epoch_blocks = 60000")]).run(CHECK);
    let words = ["[payroll]", "two epochs", "120000", "60001"];
    offline(RECOMMENDED, &[(EPOCH, "epoch_blocks = 60001")]).assert_refused(CHECK, &words);
}

#[test]
fn what_a_payroll_would_refuse_is_refused_offline() {
    let existing = format!("address = '{INJ_ADDRESS}'");
    for (old, new, cause) in [
        (WAGE, "wage = 0", "wage must be above 0"),
        (WAGE, "", "needs `wage`"),
        (EPOCH, "", "needs `epoch_blocks`"),
        (EPOCH, "epoch_blocks = 0", "epoch_blocks must be above 0"),
        (EPOCH, "epoch = 9", "unknown field `epoch`"),
        (EPOCH, "epoch_blocks = 9\nowner = 'inj1typo'", "checksum"),
        (
            "/payroll.wasm",
            "/guardian.wasm",
            "not the contract lookout-payroll",
        ),
        (CODE, &existing, "[protocol] needs one too"),
    ] {
        offline(RECOMMENDED, &[(old, new)]).assert_refused(CHECK, &["payroll", cause]);
    }
}

#[test]
fn a_wage_or_a_penalty_below_the_fee_is_a_finding_and_no_refusal() {
    let edits = [(WAGE, "wage = '7'"), (PENALTY, "penalty = 1000")];
    let report = offline(RECOMMENDED, &edits).json(CHECK);
    assert_eq!(codes(&report), ["penalty_below_fee", "wage_below_fee"]);
}
