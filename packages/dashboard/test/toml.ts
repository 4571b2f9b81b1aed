// What the tests' files for `lookout` have in common.
import { setting } from "./chain";

export const CHAIN_TABLE = `[chain]
id = "${setting("LOOKOUT_CHAIN_ID")}"
rpc = ["${setting("LOOKOUT_RPC")}"]
prefix = "inj"
gas_price = "160000000inj"
timeout_ms = 30000`;
