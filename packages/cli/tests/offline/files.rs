//! Files as people type and paste them, in each command that reads one.

use crate::folder::{Folder, dead_endpoint};

const DEPLOY: &str = include_str!("../../../../examples/deploy.toml");
const CONDITIONS: &str = include_str!("../../../../examples/conditions.toml");
const CHECK: &str = "deploy examples/deploy.toml --check";

fn pasted(text: &str) -> String {
    format!("```toml\n{}```\n", text.replace(" = ", "\u{a0}=\u{a0}"))
}

#[test]
fn a_deploy_file_gives_the_same_plan_however_it_was_typed() {
    let url = dead_endpoint();
    let clean = DEPLOY.replace("http://127.0.0.1:26657", &url);
    let plan = |text: &str, edits| {
        let mut plan = Folder::with_deploy_file(text, edits).json(CHECK);
        // The system words a hang-up in several ways.
        plan["unchecked"].take();
        plan
    };
    let expected = plan(&clean, &[]);
    let (list, lone) = (format!("[{url:?}]"), format!("{url:?}"));
    let edits = [
        ("max_block_time_ms = 2000", "max_block_time_ms = \"2000\""),
        ("slot_blocks = 6", "slot_blocks = '6'"),
        (&list, &lone),
    ];
    assert_eq!(plan(&clean, &edits), expected);
    assert_eq!(plan(&pasted(&clean), &[]), expected);
}

#[test]
fn a_mistake_in_pasted_conditions_is_shown_at_its_own_line() {
    let misspelt = pasted(&CONDITIONS.replace("> reserves", "> resevres"));
    let line = 1 + (misspelt.lines().position(|line| line.contains("resevres"))).unwrap();
    let folder = Folder::new();
    folder.write("a.toml", misspelt);
    let shown = [&format!("a.toml, line {line},"), "did you mean `reserves`?"];
    folder.assert_refused("condition eval a.toml", &shown);
}

#[test]
fn deep_nesting_is_refused_in_every_kind_of_file() {
    let key = ["a"; 70].join(".");
    let nested = format!("{}1{}", format!("{{{key} = ").repeat(70), "}".repeat(70));
    let folder = Folder::new();
    folder.write("deep.toml", format!("\nmsg = {nested}"));
    let chain = "id = 'a'\nprefix = 'cosmos'\ngas_price = '1uatom'";
    let url = dead_endpoint();
    folder.write("lookout.toml", format!("[chain]\n{chain}\nrpc = '{url}'"));
    for command in [
        "status --config deep.toml",
        "deploy deep.toml --check",
        "condition eval deep.toml",
        "guardian deploy deep.toml",
        "guardian set-actions deep.toml",
    ] {
        let shown = ["deep.toml, line 2", "nested more than 256 deep"];
        folder.assert_refused(command, &shown);
    }
}
