// A thousand nodes. The chain is real, but the answers to `nodes` are made up here.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  QuerySmartContractStateRequest,
  QuerySmartContractStateResponse,
} from "cosmjs-types/cosmwasm/wasm/v1/query";
import type { Node } from "../src/client";
import { PHONE, shows, visit } from "./browser";
import { instantiate, protocol, setting } from "./chain";

const NODES = Array.from({ length: 1000 }, (_, at): Node => ({
  address: `inj1${String(at).padStart(58, "0")}`,
  status: "on_duty",
  seat: at + 1,
  stake: "1",
  penalties_left: 1,
  rewards: "0",
}));

/** The reply to an RPC request, if it asks for a page of nodes. */
function answer(request: { id: number; params: { path?: string; data?: string } }) {
  if (!request.params.path?.endsWith("SmartContractState")) return undefined;
  const { queryData } = QuerySmartContractStateRequest.decode(Buffer.from(request.params.data ?? "", "hex"));
  const { nodes: page } = JSON.parse(Buffer.from(queryData).toString()) as {
    nodes?: { start_after?: string; limit: number };
  };
  if (!page) return undefined;
  const nodes = NODES.filter((node) => node.address > (page.start_after ?? "")).slice(
    0,
    Math.min(page.limit, 100),
  );
  const reply = QuerySmartContractStateResponse.encode({
    data: Buffer.from(JSON.stringify({ nodes })),
  }).finish();
  return {
    jsonrpc: "2.0",
    id: request.id,
    result: { response: { value: Buffer.from(reply).toString("base64"), height: "1" } },
  };
}

void test("the keyboard pages through a thousand nodes on a phone, and sees each once", async () => {
  const rpc = setting("LOOKOUT_RPC");
  const contract = await protocol("lockstep", await instantiate("probe", {}), { period_blocks: 10 });
  const { page, card, overflows } = await visit({ rpc, contract }, PHONE);
  await page.route(`${rpc}/**`, (route) => {
    const json = answer(route.request().postDataJSON() as Parameters<typeof answer>[0]);
    return json ? route.fulfill({ json, headers: { "access-control-allow-origin": "*" } }) : route.continue();
  });

  const seen: string[] = [];
  const next = card("Nodes").getByRole("button", { name: "Next" });
  await next.focus();
  while (seen.length < NODES.length) {
    await shows(card("Nodes"), NODES[seen.length]?.address ?? "");
    seen.push(...(await card("Nodes").locator("td.address").allTextContents()));
    await page.keyboard.press("Enter");
  }
  assert.deepEqual(
    seen,
    NODES.map((node) => node.address),
  );
  assert.equal(await next.getAttribute("aria-disabled"), "true");
  assert.equal(await overflows(), false);

  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await shows(card("Nodes"), "Page 39");
  await page.close();
});
