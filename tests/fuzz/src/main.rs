//! libFuzzer's entry point. `LOOKOUT_TARGET` names the target, and `LOOKOUT_CORPUS` gets its seeds.
#![no_main]

use std::sync::LazyLock;
use std::{env, fs};

use lookout_fuzz::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("LOOKOUT_TARGET").expect("run this through scripts/fuzz.sh");
    TARGETS
        .iter()
        .find(|target| target.name == name)
        .expect("no such target")
});

libfuzzer_sys::fuzz_target!(
    init: {
        // libFuzzer's hook aborts even on the panics that `wire::parse` contains. One that escapes a
        // target still ends the run.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !panic.location().is_some_and(|place| place.file().contains("subtle-encoding")) {
                report(panic);
            }
        }));
        let folder = env::var("LOOKOUT_CORPUS").expect("run this through scripts/fuzz.sh");
        for (number, seed) in (TARGET.seeds)().iter().enumerate() {
            fs::write(format!("{folder}/seed-{number}"), seed).expect("a writable corpus");
        }
    },
    |bytes: &[u8]| {
        (TARGET.run)(bytes);
    }
);
