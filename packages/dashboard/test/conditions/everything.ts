// A deployment whose conditions have every kind of reading, and a contract with the entries that they read.
import { readFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { coins, faucet, instantiate, setting } from "../chain";
import { CHAIN_TABLE } from "../toml";
import { lookout } from "./oracle";
import { NUMBERS } from "./trees";

export const MARKUP = "<img src=x onerror=alert(1)>";
export const RESERVES = 2_500_000_000_000_000_000n;

export function wasm(name: string) {
  const paths = setting("LOOKOUT_WASM_PATH").split(":");
  return paths.map((folder) => join(folder, `${name}.wasm`)).find(existsSync) ?? name;
}

const bytes = (...parts: (string | number[])[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hex = (digits: string) => [...Buffer.from(digits.replaceAll(" ", ""), "hex")];

const ENTRIES: [Buffer, Buffer][] = [
  [bytes("token"), bytes('{"supply": 2525000000000000001, "paused": false, "a.b": [null, {"c": "1.5"}]}')],
  [bytes("token_info"), bytes('{"symbol":"BACK","decimals":6,"total_supply":"1234500000"}')],
  [bytes([0, 7], "balance", "alice"), bytes('"250000"')],
  [bytes("motto"), bytes(JSON.stringify(MARKUP))],
  [bytes("numbers"), bytes(JSON.stringify(NUMBERS))],
  [bytes([0, 4], "owed", "alice"), bytes('{"amount":"1500000"}')],
  [
    bytes(
      [0, 4],
      "ints",
      hex("0001 07 0002 0102 0004 00000003 0008 0000000000000004"),
      hex(`${"00".repeat(15)}05`),
    ),
    bytes("15"),
  ],
  [bytes([0, 4], "blob", hex("0002 00ff"), "k"), bytes("[1,2]")],
  [bytes("proto"), bytes(hex("08 feffffffffffffffff01 1a 05 0a03313233 25 01010000 2a 02 0102"))],
];

/** The probe writes any entries when a contract is migrated to it. */
async function store() {
  const { client, address } = faucet;
  const { codeId } = await client.upload(address, readFileSync(wasm("probe")), "auto");
  const options = { admin: address, funds: coins(RESERVES) };
  const { contractAddress } = await client.instantiate(address, codeId, {}, "store", "auto", options);
  const entries = ENTRIES.map((entry) => entry.map((part) => part.toString("base64")));
  await client.migrate(address, contractAddress, codeId, { entries }, "auto");
  return contractAddress;
}

export const STORE = await store();
export const FEED = await instantiate("demo-feed", { price: "2500.5" });

const item = (name: string, rest = "") => `{ contract = "${STORE}", item = "${name}"${rest} }`;
const entry = (map: string, key: string, rest = "") =>
  `{ contract = "${STORE}", map = "${map}", key = ${key}${rest} }`;
const proto = (rest: string) =>
  `{ store = "wasm", key = ["03", { raw_address = "${STORE}" }, { text = "proto" }], ${rest} }`;

export function condition(name: string, test: string, readings: Record<string, string>) {
  const lines = Object.entries(readings).map(([reading, source]) => `read.${reading} = ${source}\n`);
  return `[[conditions]]\nname = "${name}"\nalert_if = ${JSON.stringify(test)}\n${lines.join("")}`;
}

const reserves = `{ balance = "${STORE}", denom = "inj" }`;
const [supply, gone] = [item("token", ', path = "supply"'), item("gone")];

/** Each name ends in what the page is to find. */
export const CONDITIONS = [
  condition("by-one-unit-holds", "supply > reserves * 1.01", { supply, reserves }),
  condition("bank-quiet", "none != 0 or unminted != 0 or total <= reserves or not missing(none)", {
    none: `{ balance = "${STORE}", denom = "nothing" }`,
    unminted: '{ supply = "nothing" }',
    total: '{ supply = "inj" }',
    reserves,
  }),
  condition("json-holds", `paused == 'false' and nested == 1.50 and missing(null) and motto == '${MARKUP}'`, {
    paused: item("token", ', path = "paused"'),
    nested: item("token", ', path = ["a.b", 1, "c"]'),
    null: item("token", ', path = ["a.b", 0]'),
    motto: item("motto"),
  }),
  condition("maps-holds", "owed * 10 == ints and abs(-blob) / 3 * 3 >= 2 and unpaid - 0.25 == 0", {
    owed: entry("owed", '"alice"', ', path = "amount", decimals = 6'),
    ints: entry("ints", "[{ u8 = 7 }, { u16 = 258 }, { u32 = 3 }, 4, { u128 = 5 }]"),
    blob: entry("blob", '[{ hex = "00ff" }, "k"]', ', path = "[1]"'),
    unpaid: entry("owed", '"bob"', ", default = 25, decimals = 2"),
  }),
  condition("handover-quiet", `code < 1 or admin != '${faucet.address}' or nobody != '' or admin == nobody`, {
    code: `{ code_id = "${STORE}" }`,
    admin: `{ admin = "${STORE}" }`,
    nobody: `{ admin = "${FEED}" }`,
  }),
  condition("protobuf-holds", "signed + inner + fixed + wide == 636 and digits == '0102' and zero == 0", {
    signed: proto('fields = [1], encoding = "signed"'),
    inner: proto("fields = [3, 1]"),
    fixed: proto("fields = [4]"),
    wide: proto('fields = [5], encoding = "big_endian"'),
    digits: proto('fields = [5], encoding = "hex"'),
    zero: proto("fields = [9], default = 0"),
  }),
  condition("token-quiet", "held + unheld > minted", {
    held: entry("balance", '"alice"'),
    unheld: entry("balance", '"bob"', ", default = 0"),
    minted: item("token_info", ', path = "total_supply"'),
  }),
  condition("clock-quiet", "time < reserves / 1e18", { reserves }),
  condition("gone-unreadable", "gone > 0 or reserves < 0", { gone, reserves }),
  condition("foreseen-holds", "missing(gone) or gone < 1", { gone }),
  condition("outvoted-quiet", "reserves < 0 and gone > 0", { reserves, gone }),
  condition("garbled-unreadable", "binary + motto + misfit + flat + text > 0", {
    binary: item("proto"),
    motto: item("motto"),
    misfit: proto('fields = [1], encoding = "big_endian"'),
    flat: proto("fields = [1, 1]"),
    text: proto("fields = []"),
  }),
  condition("price-unchecked", "price < reserves", { price: '{ redstone = "ETH" }', reserves }),
  condition("priceless-quiet", "reserves < 0 and price > 0", { reserves, price: '{ redstone = "ETH" }' }),
  `[redstone]\nsigners = ["0x${"11".repeat(20)}"]\nthreshold = 1\n`,
].join("\n");

const DEPLOY_FILE = `
${CHAIN_TABLE}
[protocol]
code = "${wasm("lockstep")}"
[params]
denom = "inj"
penalty = "1000000000000000000"
max_nodes = 2
unbonding_rounds = 100
notice_blocks = 10
max_block_time_ms = 2000
[rules.lockstep]
period_blocks = 30
window_blocks = 24
[validator]
code = "${wasm("state-validator")}"
${CONDITIONS}`;

/** `lookout deploy` compiles the conditions, so the page reads the trees that a user would store. */
export const DEPLOYED = (await lookout(
  ["deploy", "--yes", "--force", "--key-file", setting("LOOKOUT_FAUCET_KEY")],
  DEPLOY_FILE,
)) as { contract: string; validator: string };
