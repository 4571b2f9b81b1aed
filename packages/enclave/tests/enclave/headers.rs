//! What the light client takes for the chain.

use tendermint::block::CommitSig;

use crate::*;

fn without_signatures(mut block: LightBlock, count: usize) -> LightBlock {
    block.signed_header.commit.signatures[..count].fill(CommitSig::BlockIdFlagAbsent);
    block
}

#[test]
fn another_chains_headers_are_refused() {
    // One has the same validators, and the other the same id.
    let (sibling, mut impostor) = (new_chain("test-2"), new_chain(CHAIN));
    impostor.change_validators(0, vec![(9, 100)]);
    for chain in [sibling, impostor] {
        let mut rig = Rig::sealed();
        let refused = refusal(rig.host.advance(&chain, OPENS));
        assert!(matches!(refused, Refusal::BadBlock { .. }), "{refused}");
        assert_eq!(rig.height(), CHECKPOINT);
    }
}

#[test]
fn a_header_needs_more_than_two_thirds_of_the_voting_power() {
    for height in [CHECKPOINT + 1, OPENS] {
        let mut rig = Rig::sealed();
        let block = rig.chain.light_block(height).unwrap();
        assert!(rig.show(without_signatures(block.clone(), 2)).is_err());
        assert_eq!(rig.height(), CHECKPOINT);
        assert_eq!(rig.show(without_signatures(block, 1)), Ok(()));
    }
}

#[test]
fn a_header_that_was_tampered_with_is_refused() {
    let spoilers: [fn(&mut LightBlock); 7] = [
        |it| it.signed_header.header.app_hash = vec![0; 32].try_into().unwrap(),
        |it| {
            it.signed_header.header.app_hash = vec![0; 32].try_into().unwrap();
            it.signed_header.commit.block_id.hash = it.signed_header.header.hash();
        },
        |it| {
            let signatures = &mut it.signed_header.commit.signatures;
            *signatures = vec![signatures[0].clone(); 4];
        },
        |it| it.validators[0].voting_power = 1000u32.into(),
        |it| it.next_validators.truncate(1),
        |it| it.validators[0].voting_power = i64::MAX.try_into().unwrap(),
        |it| it.validators.clear(),
    ];
    for (number, spoil) in spoilers.into_iter().enumerate() {
        let mut rig = Rig::sealed();
        let mut block = rig.chain.light_block(OPENS).unwrap();
        spoil(&mut block);
        assert!(rig.show(block).is_err(), "{number}");
        assert_eq!(rig.height(), CHECKPOINT);
    }
}

#[test]
fn it_follows_the_chain_through_whole_changes_of_validators() {
    let mut rig = Rig::published();
    rig.chain.change_validators(19, vec![(5, 3), (6, 4)]);
    rig.chain
        .change_validators(22, vec![(7, 1), (8, 1), (9, 5)]);
    assert_eq!(
        rig.show(rig.chain.light_block(OPENS).unwrap()),
        Err(Refusal::TooFar)
    );
    assert!(rig.unseal_at(OPENS).is_ok());
}

#[test]
fn the_checkpoint_never_moves_back() {
    let mut rig = Rig::published();
    rig.host.advance(&rig.chain, 19).unwrap();
    for height in [18, 19] {
        let refused = rig.show(rig.chain.light_block(height).unwrap());
        assert_eq!(
            refused,
            Err(Refusal::NotLater {
                height,
                current: 19
            })
        );
    }
    let refused = refusal(rig.host.start(&rig.chain, binding(&rig.chain, 16)));
    assert_eq!(
        refused,
        Refusal::NotLater {
            height: 16,
            current: CHECKPOINT
        }
    );
}

#[test]
fn it_starts_only_from_the_block_that_its_binding_names() {
    let spoilers: [fn(&mut Binding, &mut LightBlock); 4] = [
        |binding, _| binding.checkpoint.hash = [0; 32].into(),
        |binding, _| binding.checkpoint.height += 1,
        |binding, _| binding.chain_id = "test-2".into(),
        |_, block| block.next_validators.truncate(1),
    ];
    for spoil in spoilers {
        let chain = new_chain(CHAIN);
        let mut binding = binding(&chain, CHECKPOINT);
        let mut block = Box::new(chain.light_block(CHECKPOINT).unwrap());
        spoil(&mut binding, &mut block);
        let reply = Enclave::new(Development::default()).handle(Request::Start { binding, block });
        assert_eq!(reply.map(drop), Err(Refusal::NotTheCheckpoint));
    }
}

#[test]
fn validators_are_trusted_only_for_the_trusting_period() {
    let mut rig = Rig::published();
    rig.clock.store(u64::from(TRUSTING_SECONDS) + 2, Relaxed);
    assert!(rig.host.status().unwrap().unwrap().is_expired);
    assert_eq!(
        refusal(rig.unseal_at(OPENS)),
        Refusal::Expired { height: CHECKPOINT }
    );
    let refused = refusal(rig.host.start(&rig.chain, binding(&rig.chain, 18)));
    assert_eq!(refused, Refusal::Expired { height: 18 });
    rig.host
        .start(&rig.chain, binding(&rig.chain, OPENS))
        .unwrap();
}
