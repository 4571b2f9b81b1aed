// The real chain behind a loopback proxy that makes it look like another.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { TestContext } from "node:test";
import { Bech32PrefixResponse } from "cosmjs-types/cosmos/auth/v1beta1/query";
import { setting } from "./chain.js";

interface Disguise {
  /** CometBFT's. */
  version?: string;
  /** An empty one is not told. */
  prefix?: string;
}

interface Reply {
  result?: { node_info?: { version: string }; response?: { value: string } };
}

async function answer(body: string, { version, prefix }: Disguise) {
  const reply = (await (await fetch(setting("LOOKOUT_RPC"), { method: "POST", body })).json()) as Reply;
  const { node_info: node, response } = reply.result ?? {};
  if (node && version) node.version = version;
  if (response && prefix !== undefined && body.includes("Bech32Prefix")) {
    response.value = Buffer.from(Bech32PrefixResponse.encode({ bech32Prefix: prefix }).finish()).toString(
      "base64",
    );
  }
  return JSON.stringify(reply);
}

/** Its RPC address, for as long as the test runs. */
export async function disguised(context: TestContext, disguise: Disguise) {
  const server = createServer((request, response) => {
    void text(request).then(async (body) => response.end(await answer(body, disguise)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  return `http://127.0.0.1:${String((server.address() as AddressInfo).port)}`;
}
