// The verdict on the real chain, through one deployment's life. Each test starts where the last ended.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { QueryContractInfoResponse } from "cosmjs-types/cosmwasm/wasm/v1/query";
import { QueryDenomMetadataResponse } from "cosmjs-types/cosmos/bank/v1beta1/query";
import type { Guardian, ResistanceResponse } from "lookout-client";
import type { Page } from "playwright-core";
import { DESKTOP, PHONE, rowsOf, shows, visit } from "./browser";
import { coins, faucet, setting, until } from "./chain";
import { criticalFindings, deployMarkets, execute, INJ, lookout } from "./market";
import { tamper, type Exchange } from "./tampering";

const NARROWEST = { width: 320, height: 640 };
const ADMINS = ["payroll_admin", "protocol_admin", "subscriber_admin", "validator_admin"];

const rpc = setting("LOOKOUT_RPC");
const { contract, validator, guardian, payroll, lending, vaults, reserve, nodes } = await deployMarkets();
const target = { rpc, contract, payroll };

const grant = (market: string, address: string) => execute(market, { set_pauser: { address } });

async function photograph(page: Page, name: string) {
  for (const [width, viewport] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
    await page.setViewportSize(viewport);
    const path = join(setting("LOOKOUT_SCREENSHOTS"), `${name}-${width}.png`);
    await page.screenshot({ path, fullPage: true });
  }
}

/** The page, through an endpoint that rewrites answers from the start. */
async function visitTampered(rewrite: (exchange: Exchange) => void, named: Record<string, string> = target) {
  const view = await visit(undefined, NARROWEST);
  await tamper(view.page, rpc, rewrite);
  await view.page.goto(`${view.page.url()}${new URLSearchParams(named).toString()}`);
  return view;
}

void test("a new deployment is at risk for each critical finding of verify, and for its empty seats", async () => {
  const { page, says, risks, reason } = await visit(target);
  await says("At risk");
  const critical = ["guardian_lacks_role", ...ADMINS.slice(1)];
  assert.deepEqual(await criticalFindings(), critical);
  assert.deepEqual(await risks(), [...critical, "payroll_admin", "too_few_nodes"].sort());
  await shows(reason("guardian_lacks_role"), /“stop-borrowing” would fail if it ran now: .*pause/);
  await photograph(page, "at-risk");
  await page.close();
});

void test("nodes that do not check in are a risk, payroll named or not, and after them a migration admin alone is one", async () => {
  for (const market of [lending, vaults]) await grant(market, guardian);
  const byEachNode = (to: string, msg: object, funds?: ReturnType<typeof coins>) =>
    Promise.all(nodes.map((node) => node.client.execute(node.address, to, msg, 2, undefined, funds)));
  await byEachNode(contract, { stake: {} }, coins(75n * INJ));
  await until("the nodes' duty", async () => {
    const round = (await faucet.client.queryContractSmart(contract, { round: {} })) as { members: number };
    return round.members === nodes.length;
  });
  const { page, card, says, risks, reason } = await visit(target);
  await shows(reason("nobody_awake"), "5 of 5 nodes on duty did not check in");
  const unnamed = await visit({ rpc, contract });
  await shows(unnamed.reason("nobody_awake"), "5 of 5 nodes on duty did not check in");
  await shows(unnamed.card("Who is awake"), "0 of 5 awake");
  await shows(unnamed.card("Admins and owners"), payroll);
  await unnamed.page.close();
  await byEachNode(payroll, { check_in: {} });
  await shows(card("Who is awake"), "5 of 5 awake");
  await says("At risk");
  assert.deepEqual(await risks(), ADMINS);
  const admins = (await rowsOf(card("Admins and owners"))).map(([, admin]) => admin);
  assert.deepEqual(admins, Array(4).fill(`Can replace the code${faucet.address}`));
  await page.close();
});

void test("with no admin it is protected, and the cards come in order, at any width", async () => {
  for (const part of [contract, validator, guardian, payroll])
    await faucet.client.clearAdmin(faucet.address, part, 3);
  const { page, card, says, overflows } = await visit(target);
  await says("Protected");
  assert.deepEqual(await criticalFindings(), []);
  assert.match(await page.title(), /^Protected/);
  assert.deepEqual((await page.getByRole("heading", { level: 2 }).allTextContents()).slice(1), [
    ...["Conditions", "Guardian's actions", "Who is awake", "Wages", "Admins and owners"],
    ...["Cost of silence", "Current round", "Alerts", "Nodes"],
  ]);
  const [action] = await rowsOf(card("Guardian's actions"));
  assert.deepEqual(action?.slice(1), [`Calls ${lending} {"pause":{}}`, "Works", "None on record"]);
  // 40 INJ for five wages of 0.02.
  await shows(card("Wages"), /400 more epochs about \d+ days/);
  // λn(n−1)/2 + nc against n(λ + c), with λ = 25 and c = 2.5.
  const words = "5 nodes, silence costs 262.5 INJ, against 137.5 INJ under a linear bounty";
  await card("Cost of silence").getByRole("img", { name: words }).waitFor();
  await shows(card("Nodes"), "75 INJ");
  await photograph(page, "protected");
  await page.emulateMedia({ colorScheme: "dark" });
  await photograph(page, "protected-dark");
  await page.setViewportSize(NARROWEST);
  assert.equal(await overflows(), false);
  await page.close();
});

void test("a failed search for the payroll is no protection, and with none the banner says what it cannot see", async () => {
  let response: Exchange["result"]["response"] = { code: 1, log: "out to lunch" };
  const { page, card, says, reason } = await visitTampered(
    ({ asked, result }) => {
      if (asked.endsWith("ContractsByCreator")) result.response = response;
    },
    { rpc, contract },
  );
  await shows(reason("unread"), /payroll: The search for one failed.*out to lunch/);
  await says("Unknown");
  assert.equal(await reason("no_payroll").count(), 0);

  response = { value: "" };
  await says("Protected");
  await shows(card("Verdict").getByRole("status"), "cannot see whether the nodes are awake");
  await page.close();
});

void test("the keyboard reaches each control in reading order, with its focus in sight", async () => {
  const { page, says } = await visit(target, PHONE);
  await says("Protected");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  const stops = [];
  for (let last = ""; last !== "The plot as a table" && stops.length < 20; stops.push(last)) {
    await page.keyboard.press("Tab");
    const focused = page.locator(":focus");
    assert.equal(await focused.evaluate((it) => getComputedStyle(it).outlineStyle), "solid");
    last = (await focused.getAttribute("name")) ?? (await focused.innerText());
  }
  assert.deepEqual(stops.slice(0, 4), ["rpc", "contract", "payroll", "Show"]);
  await page.keyboard.press("Enter");
  await shows(page.getByRole("figure"), "1,150 INJ");
  await page.close();
});

void test("what cannot change is asked for only once", async () => {
  const asked: string[] = [];
  const times = (what: string) => asked.filter((each) => each.endsWith(what)).length;
  const { page } = await visitTampered((it) =>
    asked.push(it.query ? `${it.contract ?? ""} ${it.query}` : it.asked),
  );
  await until("three readings", () => Promise.resolve(times("resistance") >= 3));
  assert.deepEqual(
    [contract, validator, payroll].map((part) => times(`${part} config`)),
    [1, 1, 1],
  );
  assert.equal(times("ContractHistory"), 4);
  await page.close();
});

void test("a lost endpoint, a failed query and a halted chain each end the protection, while they last", async () => {
  const { page, says, reason } = await visit(target);
  await says("Protected");
  await page.route(`${rpc}/**`, (route) => route.abort());
  await says("Unknown");
  await shows(reason("endpoint_lost"), "does not answer");

  await tamper(page, rpc, ({ contract: asked, result }) => {
    if (asked === guardian) result.response = { code: 1, log: "out to lunch" };
  });
  await shows(reason("unread"), /cannot read the subscriber .*out to lunch/);
  await says("Unknown");

  await tamper(page, rpc, ({ asked, result }) => {
    const latest_block_time = new Date(Date.now() - 3.5 * 3_600_000).toISOString();
    if (asked === "status") Object.assign(result.sync_info as object, { latest_block_time });
  });
  await shows(reason("chain_halted"), "no new block for 3 hours");
  await says("At risk");
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await says("Protected");
  await page.close();
});

void test("hostile names, labels, errors and units stay text, and fit the narrowest phone", async () => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  const hostile = `${markup}\u202e${"W".repeat(20_000)}`;
  const encoded = (writer: { finish: () => Uint8Array }) => Buffer.from(writer.finish()).toString("base64");
  const { page, card, says, reason, overflows } = await visitTampered(({ asked, result, edit, ...smart }) => {
    if (smart.contract === guardian && smart.query === "config")
      edit(({ actions }: Guardian.ConfigResponse) => {
        const funds = [
          { denom: "evil", amount: "1234567" },
          { denom: "ufair", amount: "1500000" },
        ];
        const execute = { contract_addr: hostile, msg: Buffer.from(hostile).toString("base64"), funds };
        actions.splice(0, 2, { name: hostile, id_prefix: hostile, msgs: [{ wasm: { execute } }] });
      });
    if (asked.endsWith("Simulate")) {
      const results = JSON.stringify({ actions: [{ name: hostile, error: hostile }] });
      result.response.log = `failed to execute message: the rehearsal is over, and changed nothing: ${results}`;
    }
    if (smart.query === "resistance") edit((answer: ResistanceResponse) => (answer.caveats = [hostile]));
    if (
      asked.endsWith("RawContractState") &&
      Buffer.from(result.response.value ?? "", "base64").includes("state-v")
    )
      result.response.value = "";
    if (asked.endsWith("ContractInfo")) {
      const info = QueryContractInfoResponse.decode(Buffer.from(result.response.value ?? "", "base64"));
      Object.assign(info.contractInfo, { label: hostile, admin: hostile });
      result.response.value = encoded(QueryContractInfoResponse.encode(info));
    }
    if (asked.endsWith("DenomMetadata")) {
      const [base, symbol] = result.response.log?.includes("ufair") ? ["ufair", "FAIR"] : ["evil", hostile];
      const metadata = { base, symbol, display: "big", denomUnits: [{ denom: "big", exponent: 6 }] };
      const answer = QueryDenomMetadataResponse.fromPartial({ metadata });
      result.response = { value: encoded(QueryDenomMetadataResponse.encode(answer)) };
    }
  });
  await says("At risk");
  await shows(card("Guardian's actions"), "Pays 1,234,567 evil, 1.5 FAIR and calls");
  for (const where of ["Guardian's actions", "Admins and owners", "Cost of silence"].map(card))
    await shows(where, markup);
  await shows(reason("action_fails"), markup);
  const text = await page.locator("body").innerText();
  assert.doesNotMatch(text, /\u202e|W{1000}/);
  assert.equal(await page.locator("img, b").count(), 0);
  assert.equal(await overflows(), false);
  await page.close();
});

void test("an answer of the wrong shape ends the protection, and spoils no other card", async () => {
  const { page, card, says, reason } = await visitTampered(({ contract: asked, query, edit }) => {
    if (asked === payroll && query === "status")
      edit((answer: { available: string }) => (answer.available = "lots"));
  });
  await says("Unknown");
  await shows(reason("malformed"), "makes no sense");
  await shows(card("Wages"), "makes no sense");
  await shows(card("Nodes"), "75 INJ");
  await page.close();
});

void test("the verdict goes from protected to acting, and back after a dismissal, without a reload", async () => {
  const { page, card, says, risks, reason } = await visit(target);
  let loads = 0;
  page.on("load", () => loads++);
  await says("Protected");
  const lastRuns = async () =>
    (await rowsOf(card("Guardian's actions"))).map((row) => row[3]?.split("At ")[0]);

  await execute(lending, { borrow: { amount: String(400n * INJ) } });
  await shows(reason("incident_stands"), "“overdrawn” holds now");
  await says("At risk");
  assert.deepEqual(await criticalFindings(), ["incident_stands"]);

  await grant(vaults, faucet.address);
  const { incident } = await lookout<{ incident: string }>("guardian", "report");
  await says("Acting");
  await shows(reason("guardian_acted"), incident);
  await shows(reason("action_failed"), "“close-vaults” failed");
  await shows(card("Guardian's actions"), "Succeeded");
  assert.deepEqual(await lastRuns(), ["Succeeded", "Failed"]);
  await photograph(page, "acting");

  await grant(vaults, guardian);
  await execute(guardian, { retry: { id: incident, action: "close-vaults" } });
  await until("the retry", async () => (await lastRuns()).join() === "Succeeded,Succeeded");
  assert.deepEqual(await risks(), []);
  await faucet.client.sendTokens(faucet.address, reserve, coins(500n * INJ), 2);
  await reason("still_holds").waitFor({ state: "detached" });
  await says("Acting");

  await lookout("guardian", "dismiss");
  await says("Protected");
  assert.equal(loads, 0);
  await page.close();
});

void test("an endpoint with no index of transactions still shows the latest run, and claims no success", async () => {
  const { page, card, says } = await visitTampered(({ asked, result }) => {
    if (asked === "tx_search") Object.assign(result, { txs: [], total_count: "0" });
  });
  await says("Protected");
  await shows(card("Guardian's actions"), "only the latest incident shows");
  await shows(card("Guardian's actions"), "No failure on record");
  await page.close();
});

void test("the address bar can give the stakes another display unit", async () => {
  const { page, card } = await visit({ ...target, symbol: "mINJ", exponent: "15" });
  await shows(card("Nodes"), "75,000 mINJ");
  await shows(card("Verdict"), "one “mINJ” is 1,000,000,000,000,000 inj");
  await page.close();
});

void test("the verdict names its endpoint, and a hidden tab's title claims no protection", async () => {
  const { page, card, says } = await visit(target);
  await says("Protected");
  await shows(card("Verdict"), new URL(rpc).host);
  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await until("a plain title", async () => (await page.title()) === "Lookout");
  await page.close();
});
