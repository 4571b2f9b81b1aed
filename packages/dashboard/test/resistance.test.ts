// The cost of silence on the page. The endpoint is made up here, so it can be of any version.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  QuerySmartContractStateRequest,
  QuerySmartContractStateResponse,
} from "cosmjs-types/cosmwasm/wasm/v1/query";
import type { Rules } from "../src/client";
import { ATTESTED, config, lockstep, RELEASED } from "./answers";
import { origin, PHONE, shows, visit } from "./browser";

/** The least that CosmJS takes for a node's status. */
const STATUS = {
  node_info: {
    id: "00",
    listen_addr: "none",
    network: "made-up-1",
    version: "0.38.0",
    channels: "",
    moniker: "made-up",
    other: {},
    protocol_version: { app: "0", block: "11", p2p: "8" },
  },
  sync_info: {
    latest_block_hash: "00",
    latest_app_hash: "00",
    latest_block_time: "2026-01-01T00:00:00Z",
    latest_block_height: "1",
    catching_up: false,
  },
  validator_info: {
    address: "00",
    voting_power: "0",
    pub_key: { type: "tendermint/PubKeyEd25519", value: Buffer.alloc(32).toString("base64") },
  },
};

interface Request {
  id: number;
  method: string;
  params: { path?: string; data?: string };
}

function resultOf({ method, params }: Request, answers: Record<string, object>) {
  if (method === "status") return STATUS;
  if (!params.path?.endsWith("SmartContractState")) return { response: { code: 1, log: "not made up" } };
  const { queryData } = QuerySmartContractStateRequest.decode(Buffer.from(params.data ?? "", "hex"));
  const [name = ""] = Object.keys(JSON.parse(Buffer.from(queryData).toString()) as object);
  if (!answers[name]) return { response: { code: 1, log: "not made up" } };
  const data = Buffer.from(JSON.stringify(answers[name]));
  const reply = QuerySmartContractStateResponse.encode({ data }).finish();
  return { response: { value: Buffer.from(reply).toString("base64"), height: "1" } };
}

async function cardText(rules: Rules, resistance: object) {
  const rpc = `${origin}/rpc`;
  const { page, card, overflows } = await visit(undefined, PHONE);
  await page.route(rpc, (route) => {
    const request = route.request().postDataJSON() as Request;
    const result = resultOf(request, { config: config(rules), resistance });
    return route.fulfill({ json: { jsonrpc: "2.0", id: request.id, result } });
  });
  await page.goto(`${origin}/?${new URLSearchParams({ rpc, contract: "inj1protocol" }).toString()}`);
  await shows(card("Cost of silence"), "per incident");
  const text = await card("Cost of silence").innerText();
  assert.equal(await overflows(), false);
  await page.close();
  return text.replace(/\s+/g, " ");
}

void test("a floor is shown per incident, with each of the contract's caveats as text", async () => {
  const caveats = ["It holds only on Tuesdays.", "And <b>only</b> in winter."];
  const text = await cardText(ATTESTED, { ...RELEASED, caveats });
  for (const part of ["930,000 token with 31 nodes", ...caveats]) assert.ok(text.includes(part), text);
  assert.doesNotMatch(text, /at most/i);
});

void test("an old contract's wide window is shown as at most, with the reason", async () => {
  const text = await cardText(lockstep(3), RELEASED);
  assert.match(text, /at most 930,000 token.*at most 6,000 token.*wait and copy/);
});

void test("an old attested contract is shown at the plain figure, with the reason", async () => {
  const text = await cardText(ATTESTED, RELEASED);
  assert.match(text, /at most 123,844 token.*at most 4,500 token.*version 0\.1\.0/);
});
