// Two lending markets under a guardian, deployed with `lookout` as their team would.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { coins, faucet, instantiate, newAccount, setting } from "./chain";
import { CHAIN_TABLE } from "./toml";

export const INJ = 10n ** 18n;

const folder = mkdtempSync(join(tmpdir(), "lookout-dashboard-"));
after(() => {
  rmSync(folder, { recursive: true });
});

const CHAIN_AND_KEY = `
${CHAIN_TABLE}
units.inj = { symbol = "INJ", exponent = 18 }
[key]
file = "operator.key"
`;

writeFileSync(join(folder, "lookout.toml"), CHAIN_AND_KEY);

/** Its JSON report, whatever its exit status: a finding or a failed action is not 0. */
export function lookout<T>(...args: string[]) {
  return new Promise<T>((resolve, reject) => {
    execFile(setting("LOOKOUT_BIN"), [...args, "--json"], { cwd: folder }, (_, output, errors) => {
      const report = JSON.parse(output || "{}") as T & { error?: unknown };
      if (output && !report.error) resolve(report);
      else reject(new Error(`lookout ${args.join(" ")}: ${output}${errors}`));
    });
  });
}

/** The codes of the findings of `lookout verify` that are critical, each once and sorted. */
export async function criticalFindings(...args: string[]) {
  const { findings } = await lookout<{ findings: { code: string; severity: string }[] }>("verify", ...args);
  return [...new Set(findings.filter((it) => it.severity === "critical").map((it) => it.code))].sort();
}

export function wasm(name: string, folders = setting("LOOKOUT_WASM_PATH")) {
  const path = folders
    .split(":")
    .map((each) => join(each, `${name}.wasm`))
    .find((each) => existsSync(each));
  if (!path) throw new Error(`${name}.wasm is not in ${folders}`);
  return path;
}

export async function upload(path: string) {
  return (await faucet.client.upload(faucet.address, readFileSync(path), "auto")).codeId;
}

export function execute(contract: string, msg: object) {
  return faucet.client.execute(faucet.address, contract, msg, "auto");
}

export async function newAccounts(count: number) {
  const accounts = [];
  while (accounts.length < count) accounts.push(await newAccount());
  return accounts;
}

function deployFile(lending: string, vaults: string, reserve: string, nodes: string[]) {
  return `migration_admin = "${faucet.address}"
${CHAIN_AND_KEY}
[protocol]
code = "${wasm("sequential")}"
pool = "20 INJ"
allowlist = ${JSON.stringify(nodes)}
[params]
denom = "inj"
penalty = "25 INJ"
bounty = "2.5 INJ"
max_nodes = 10
unbonding_rounds = 4000
notice_blocks = 5
max_block_time_ms = 5000
[rules.sequential]
slot_blocks = 3
order = "rotating"
[validator]
code = "${wasm("state-validator")}"
[[conditions]]
name = "overdrawn"
alert_if = "loans > reserves * 0.9"
read.loans = { contract = "${lending}", item = "market", path = "borrowed", decimals = 18 }
read.reserves = { balance = "${reserve}", denom = "inj", decimals = 18 }
[payroll]
code = "${wasm("payroll")}"
wage = "0.02 INJ"
epoch_blocks = 50000
funds = "40 INJ"
[guardian]
code = "${wasm("guardian")}"
[[guardian.actions]]
name = "stop-borrowing"
contract = "${lending}"
msg = { pause = {} }
[[guardian.actions]]
name = "close-vaults"
contract = "${vaults}"
msg = { pause = {} }
id_prefix = "overdrawn:"
`;
}

/** The faucet is each contract's migration admin. No node has staked, and the guardian has no role yet. */
export async function deployMarkets() {
  const [lending, vaults] = [await instantiate("demo-market", {}), await instantiate("demo-market", {})];
  const nodes = await newAccounts(5);
  const key = (name: string) =>
    lookout<{ address: string }>("keys", "new", "--file", name, "--prefix", "inj");
  const [{ address: operator }, { address: reserve }] = [await key("operator.key"), await key("reserve.key")];
  await faucet.client.sendTokens(faucet.address, operator, coins(100n * INJ), 2);
  await faucet.client.sendTokens(faucet.address, reserve, coins(1250n * INJ), 2);
  await execute(lending, { borrow: { amount: String(840n * INJ) } });
  const addresses = nodes.map((node) => node.address);
  writeFileSync(join(folder, "deploy.toml"), deployFile(lending, vaults, reserve, addresses));
  type Parts = Record<"contract" | "validator" | "guardian" | "payroll", string>;
  const parts = await lookout<Parts>("deploy", "deploy.toml", "--yes");
  const config = `contract = "${parts.contract}"\npayroll = "${parts.payroll}"\n${CHAIN_AND_KEY}`;
  writeFileSync(join(folder, "lookout.toml"), `${config}[watch]\nevidence = { source = "chain" }\n`);
  return { ...parts, lending, vaults, reserve, nodes };
}
