//! The expected values were worked out with Python's hashlib, from the format at the top of `src/vrf.rs`.

use lookout_api::vrf::{Draw, input};
use lookout_game::Round;

#[test]
fn the_input_hashes_as_the_manual_says() {
    let expected = "a4b7ad01be4f2334399d9c1a56fa522d77312023df1bb2ba5d25070798a808fb";
    assert_eq!(
        cosmwasm_std::to_hex(input("test-1", "contract", Round(7))),
        expected
    );
}

#[test]
fn an_output_shuffles_as_the_manual_says() {
    assert_eq!(
        Draw([5; 64]).order(12),
        [3, 11, 10, 8, 0, 9, 5, 6, 7, 4, 1, 2]
    );
}
