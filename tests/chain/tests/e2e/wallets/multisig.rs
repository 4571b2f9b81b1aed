//! The published cw3-fixed-multisig, as the owner and the admin of everything.

use std::fs;

use lookout_api::QueryMsg;
use lookout_api::response::OwnershipResponse;
use lookout_chain_tests::{Account, Guardian, Market, Plan, chain};
use lookout_node::chain::{Msg, Receipt};
use serde_json::json;

use super::migrating::{code_id_of, rebuilt};
use super::{assert_fails, assert_has, forget_key, printed, succeed};

/// Two of its two voters must agree. It has no coins of its own.
pub struct Multisig {
    pub address: String,
    voters: [Account; 2],
    proposals: u64,
}

impl Multisig {
    pub fn new(voters: [Account; 2]) -> Self {
        let terms = json!({
            "voters": voters.each_ref().map(|it| json!({ "addr": it.address, "weight": 1 })),
            "threshold": { "absolute_count": { "weight": 2 } },
            "max_voting_period": { "time": 3600 },
        });
        Self {
            address: voters[0].instantiate("cw3-fixed-multisig", &terms),
            voters,
            proposals: 0,
        }
    }

    /// Proposes what the command line prints, votes for it and runs it.
    #[track_caller]
    pub fn pass(&mut self, desk: &Account, line: &str) -> Receipt {
        let msgs = printed(desk, &format!("{line} --generate-only"));
        let proposal = json!({ "propose": { "title": line, "description": "", "msgs": msgs } });
        self.voters[0].execute(&self.address, &proposal);
        self.proposals += 1;
        let steps = [
            json!({ "vote": { "proposal_id": self.proposals, "vote": "yes" } }),
            json!({ "execute": { "proposal_id": self.proposals } }),
        ];
        let steps = steps.map(|step| Msg::execute(&self.address, &step, vec![]).unwrap());
        self.voters[1].sender().send(&steps).unwrap()
    }
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_cw3_multisig_passes_what_is_generated_for_the_owner_and_the_admin() {
    let [operator, first, second] = chain().accounts();
    let mut team = Multisig::new([first, second]);
    let admin = json!({ "migration_admin": team.address });
    let deployment = Plan::always_open().with(admin).deploy(operator);
    let desk = &deployment.operator;
    desk.run(&["owner", "propose", &team.address]);
    let wasm = rebuilt(desk, "lockstep");
    let new_code = desk
        .sender()
        .send(&[Msg::Store { wasm }])
        .unwrap()
        .code_id();
    assert_fails(desk, "migrate new.wasm --yes", "only the admin");
    forget_key(desk);

    team.pass(desk, "owner accept");
    let ownership: OwnershipResponse = deployment.query(QueryMsg::Ownership {});
    assert_eq!(ownership.owner.as_str(), team.address);
    team.pass(desk, "owner withdraw-pool 70");
    team.pass(
        desk,
        &format!("send {} 30 --from {}", desk.address, team.address),
    );
    assert_eq!(chain().balance(&team.address), 40);
    let too_much = succeed(desk, "owner withdraw-pool 1e30 --generate-only");
    assert_has(&too_much.stderr, "would fail if it ran now");

    team.pass(desk, "migrate new.wasm");
    assert_eq!(Some(code_id_of(&deployment.contract)), new_code);
    rebuilt(desk, "lockstep");
    assert_fails(
        desk,
        "migrate new.wasm --generate-only",
        "cannot store code",
    );
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_cw3_multisig_manages_a_guardian_and_a_breaker() {
    let [operator, first, second] = chain().accounts();
    let market = Market::new(&first);
    let mut team = Multisig::new([first, second]);
    let deployment = Plan::always_open().deploy(operator);
    let desk = &deployment.operator;
    let guardian = Guardian::subscribed(&deployment, vec![market.pause("stop")]);
    market.set_pauser(&guardian.address);
    let terms = json!({ "protocol": deployment.contract, "owner": team.address });
    let breaker = desk.instantiate("circuit-breaker", &terms);
    desk.run(&["owner", "propose", &team.address]);
    desk.run(&["guardian", "propose", &team.address]);
    let report = format!("guardian report --from {}", team.address);
    deployment.begin("outage");
    assert_has(
        &succeed(desk, "guardian report --dry-run").stdout,
        "stop acted",
    );
    forget_key(desk);

    team.pass(desk, "owner accept");
    team.pass(desk, "guardian accept");
    let action = json!({ "name": "halt", "contract": market.address, "msg": { "pause": {} } });
    fs::write(
        desk.path("actions.json"),
        json!({ "actions": [action] }).to_string(),
    )
    .unwrap();
    team.pass(desk, "guardian set-actions actions.json");
    assert_eq!(guardian.config().actions[0].name, "halt");
    team.pass(desk, "guardian rehearse --set-gas");
    let review = printed(
        desk,
        &format!("guardian rehearse --dry-run --from {} --json", team.address),
    );
    assert_eq!(review["actions"][0]["fit"], "good");
    assert_eq!(review["subscriber_gas_limit"], review["needed_gas"]);

    assert_eq!(market.paused_at(), None);
    team.pass(desk, &report);
    assert!(market.paused_at().is_some());
    team.pass(desk, "guardian dismiss");
    assert!(guardian.status().latest.unwrap().is_dismissed);
    assert_fails(
        desk,
        &format!("guardian retry --generate-only --from {}", team.address),
        "0 are waiting",
    );
    let reset = printed(
        desk,
        &format!("breaker reset --breaker {breaker} --generate-only"),
    );
    assert_eq!(reset[0]["wasm"]["execute"]["contract_addr"], breaker);

    for (other, words) in [
        (
            &breaker,
            format!("a circuit-breaker, of the protocol {}", deployment.contract),
        ),
        (&guardian.address, "it is a guardian".into()),
        (&market.address, "Lookout's demo-market contract".into()),
        (
            &team.address,
            "the contract crates.io:cw3-fixed-multisig".into(),
        ),
        (&desk.address, "there is no contract at that address".into()),
    ] {
        assert_fails(desk, &format!("status --contract {other}"), &words);
    }
}
