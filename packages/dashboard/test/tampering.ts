// An endpoint that passes on the real chain's answers, apart from those that a test rewrites.
import {
  QuerySmartContractStateRequest,
  QuerySmartContractStateResponse,
} from "cosmjs-types/cosmwasm/wasm/v1/query";
import type { Page } from "playwright-core";

export interface Exchange {
  /** The RPC method, or else the path of an ABCI query. */
  asked: string;
  /** Of a smart query. */
  contract?: string;
  query?: string;
  /** The endpoint's result, which may be changed in place. */
  result: { response: { code?: number; log?: string; value?: string } } & Record<string, unknown>;
  /** Changes a smart query's answer in place. */
  edit: (change: (answer: never) => void) => void;
}

interface Request {
  method: string;
  params: { path?: string; data?: string };
}

function exchangeOf({ method, params }: Request, result: Exchange["result"]): Exchange {
  const edit: Exchange["edit"] = (change) => {
    const { data } = QuerySmartContractStateResponse.decode(
      Buffer.from(result.response.value ?? "", "base64"),
    );
    const answer = JSON.parse(Buffer.from(data).toString()) as never;
    change(answer);
    const reply = QuerySmartContractStateResponse.encode({ data: Buffer.from(JSON.stringify(answer)) });
    result.response.value = Buffer.from(reply.finish()).toString("base64");
  };
  const asked = params.path ?? method;
  if (!asked.endsWith("SmartContractState")) return { asked, result, edit };
  const { address, queryData } = QuerySmartContractStateRequest.decode(Buffer.from(params.data ?? "", "hex"));
  const [query] = Object.keys(JSON.parse(Buffer.from(queryData).toString()) as object);
  return { asked, contract: address, query, result, edit };
}

/** It replaces any earlier tampering. */
export async function tamper(page: Page, rpc: string, rewrite: (exchange: Exchange) => void) {
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await page.route(`${rpc}/**`, async (route) => {
    const body = route.request().postData() ?? "";
    const json = (await (await fetch(rpc, { method: "POST", body })).json()) as Pick<Exchange, "result">;
    rewrite(exchangeOf(JSON.parse(body) as Request, json.result));
    await route.fulfill({ json, headers: { "access-control-allow-origin": "*" } }).catch(() => undefined);
  });
}
