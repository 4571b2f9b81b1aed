//! Holds the reference, which is `schema/` and `docs/api.md`, to the code.

mod descriptions;
mod events;
mod examples;
mod page;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

/// By contract, as the code gives them today.
static SCHEMAS: LazyLock<BTreeMap<String, Value>> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let mut generator = Command::new(env!("CARGO_BIN_EXE_lookout-schema"));
    assert!(generator.arg(folder.path()).status().unwrap().success());
    read_schemas(folder.path())
});

fn read_schemas(folder: &Path) -> BTreeMap<String, Value> {
    let files = std::fs::read_dir(folder).unwrap();
    let read = |file: &Path| {
        let schema: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        (schema["contract_name"].as_str().unwrap().into(), schema)
    };
    files.map(|file| read(&file.unwrap().path())).collect()
}

#[test]
fn the_committed_schemas_are_what_the_code_gives() {
    let committed = read_schemas(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../schema"));
    assert!(committed == *SCHEMAS, "run scripts/schema.sh");
}
