//! `plan`, `simulate --gain` and `sweep`.

mod economics;

use serde_json::{Value, json};

use crate::folder::Folder;

fn report(line: &str) -> Value {
    Folder::new().json(line)
}

#[test]
fn thirty_one_nodes_are_priced_as_in_the_paper() {
    let plan = report("plan --nodes 31 --penalty 1000");
    // H₃₁ = 4.027245…
    let expected = json!({"lockstep": "930000", "burned": "31000", "sequential": "465000", "commit-reveal": "123844", "tee": "930000"});
    assert_eq!(plan["resistance"], expected);
    assert_eq!(plan["upper_bound"], "961000");
    assert_eq!(plan["alerting_dominates_up_to"], "1000");
    assert_eq!(plan["silence_dominates_from"], "30000");
    assert_eq!(plan["protocols"]["tee"]["quiet_transactions"], 62);
    assert_eq!(
        report("plan --nodes 10000 --penalty 1")["resistance"]["lockstep"],
        "99990000"
    );
}

#[test]
fn a_bribe_a_gain_and_a_delay_are_each_answered() {
    // With three nodes β = λ(1 + q), so q = 1/2: the outlay is 3 × 150 / 2, and the gain 400 / 8.
    let plan = report("plan --nodes 3 --penalty 100 --bribe 150 --gain 400 --delay 2");
    assert!((plan["silence_probability"].as_f64().unwrap() - 0.5).abs() < 1e-9);
    assert_eq!(
        (&plan["expected_outlay"], &plan["expected_profit"]),
        (&json!("225"), &json!("-175"))
    );
    assert_eq!(plan["delays"], json!([{"slots": 2, "cost": "300"}]));
    assert_eq!(plan["protocols"]["lockstep"]["bribery_profitable"], false);
    assert_eq!(plan["protocols"]["sequential"]["bribery_profitable"], true);
}

#[test]
fn a_gain_with_one_term_finds_the_other() {
    // 50,000,000 / 930 = 53,763.4; 224 × 223 < 50,000 ≤ 225 × 224.
    assert_eq!(
        report("plan --nodes 31 --gain 50000000")["least_penalty"]["lockstep"],
        "53764"
    );
    let least = &report("plan --penalty 1000 --gain 50000000")["least_nodes"];
    assert_eq!(
        (&least["lockstep"], &least["burned"]),
        (&json!(225), &Value::Null)
    );
}

#[test]
fn an_amount_is_read_as_people_write_it_or_refused_with_a_right_form() {
    for gain in ["50_000_000", "50,000,000", "5e7", "50M"] {
        let plan = report(&format!("plan --nodes 31 --gain {gain}"));
        assert_eq!(plan["gain"], "50000000");
    }
    let plan = report("plan --nodes 3 --penalty 1k --bounty 1,500 --bribe 2e3");
    let amounts = ["penalty", "bounty", "bribe"].map(|key| plan[key].as_str().unwrap());
    assert_eq!(amounts, ["1000", "1500", "2000"]);
    Folder::new().assert_refused("plan --nodes 31 --gain $50M", &["write 50000000"]);
    Folder::new().assert_refused("plan --nodes 31 --gain 1.5", &["whole"]);
}

#[test]
fn what_makes_no_sense_is_refused() {
    let simulate = "simulate --nodes 3 --penalty 10 --protocol";
    for (line, complaint) in [
        ("plan --nodes 3".into(), "--gain with one of them"),
        ("plan --nodes 0 --penalty 1".into(), "1..=10000"),
        ("plan --nodes 3 --penalty 0".into(), "at least 1"),
        ("plan --nodes 3 --gain 9 --bribe 1".into(), "--penalty"),
        ("plan --nodes 3 --penalty 1 --delay 4".into(), "3 slots"),
        (
            format!("plan --nodes 3 --penalty {}", u128::MAX),
            "too large",
        ),
        (format!("{simulate} lockstep --seed 1"), "--gain"),
        (
            format!("{simulate} lockstep --gain 1 --alerters 1"),
            "cannot be used",
        ),
        (
            format!("{simulate} lockstep --gain 1 --rounds 0"),
            "from 1 to",
        ),
        (
            format!("{simulate} sequential --gain 1 --bribe 1"),
            "only in lockstep and tee",
        ),
        ("sweep --nodes 2,0".into(), "from 1 to"),
    ] {
        Folder::new().assert_refused(&line, &[complaint]);
    }
}

#[test]
fn a_briber_reports_each_round() {
    let line = "simulate --protocol sequential --order vrf --nodes 4 --penalty 10 --rounds 2 --seed 3 --gain";
    let won = report(&format!("{line} 61"));
    assert_eq!(
        (&won["suppressed"], &won["bribes_paid"]),
        (&json!(true), &json!("60"))
    );
    assert_eq!(
        (&won["rounds"][1]["bribes_paid"], &won["total_bribes_paid"]),
        (&json!("60"), &json!("120"))
    );
    assert_eq!(report(&format!("{line} 60"))["suppressed"], false);
}

#[test]
fn a_sweep_writes_its_table_and_its_plot() {
    let folder = Folder::new();
    folder.run("sweep --nodes 3,2 --penalty 6 --csv out.csv --svg out.svg");
    let read = |name| std::fs::read_to_string(folder.path(name)).unwrap();
    let csv = read("out.csv");
    assert!(csv.starts_with(
        "protocol,nodes,searched,formula,at_most\nlockstep,2,12,12,false\nlockstep,3,36,36,false\n"
    ));
    assert!(csv.contains("commit-reveal,3,27,27,true\n"));
    // A ring for each point, and one for each protocol in the legend.
    assert_eq!(read("out.svg").matches("<circle").count(), 15);
}

#[test]
fn a_sweep_finds_the_same_costs_with_a_guardian() {
    let line = "sweep --nodes 3 --penalty 6 --bounty 2";
    let (plain, mut guarded) = (report(line), report(&format!("{line} --guardian")));
    for point in guarded["points"].as_array_mut().unwrap() {
        let attacks = point.as_object_mut().unwrap().remove("guarded_attacks");
        let front_run = &attacks.unwrap()[2];
        assert_eq!(front_run["reporting"], "front_run");
        assert_eq!(front_run["guardian_acted_on"], "report");
        assert_eq!(front_run["cost"], point["searched"]);
    }
    assert_eq!(guarded, plain);

    let text = Folder::new().run(&format!("{line} --guardian")).stdout;
    let words = String::from_utf8(text).unwrap();
    let words = Vec::from_iter(words.split_whitespace()).join(" ");
    // Silence costs 3 × (2 × 6 + 2), and a lone alerter gains a third of that.
    assert!(
        words.contains("lockstep 3 early 42 14 -6 report"),
        "{words}"
    );
}
