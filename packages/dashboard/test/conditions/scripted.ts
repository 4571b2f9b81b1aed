// A chain whose every answer a test chooses, for what a real one cannot be made to say.
import type { StateValidator } from "lookout-client";
import { conditionsReader } from "../../src/page/conditions";

export const NOW = 1_800_000_000;
export const HEIGHT = 100;
export const nanos = (seconds: number) => `${String(seconds)}000000000`;

interface Query {
  path: string;
  data: Uint8Array;
  height: number;
}

export interface Script {
  name: string;
  config: unknown;
  codeId?: number;
  /** The answers to other queries, by their names. */
  answers?: Record<string, unknown>;
  /** What the endpoint says of a key, by the key in hex. Any other is proven absent. */
  store?: Record<string, object | Error>;
}

const proof = (start: number) => ({ ops: [{ data: Uint8Array.of(start) }] });
export const holding = (text: string) => ({ value: Buffer.from(text), proof: proof(0x0a) });

export function scripted(script: Script) {
  const asked: Query[] = [];
  const settle = (answer: unknown) =>
    answer instanceof Error ? Promise.reject(answer) : Promise.resolve(answer);
  const syncInfo = { latestBlockHeight: HEIGHT, latestBlockTime: new Date(NOW * 1000 + 900) };
  const comet = {
    status: () => settle({ nodeInfo: { network: "here-1" }, syncInfo }),
    abciQuery: (query: Query) => {
      asked.push(query);
      const answer = script.store?.[Buffer.from(query.data).toString("hex")];
      const absent = { code: 0, height: query.height, value: new Uint8Array(), proof: proof(0x12) };
      return settle(answer instanceof Error ? answer : { ...absent, ...answer });
    },
  };
  const client = {
    getContract: () => settle({ codeId: script.codeId ?? 1 }),
    queryContractRaw: () =>
      settle(Buffer.from(JSON.stringify({ contract: `crates.io:lookout-${script.name}` }))),
    queryContractSmart: (_: string, query: object) => {
      const answers: Record<string, unknown> = { config: script.config, ...script.answers };
      return settle(answers[Object.keys(query).join()] ?? new Error("unknown query"));
    },
  };
  const chain = { comet, client } as unknown as Parameters<typeof conditionsReader>[0];
  return { look: conditionsReader(chain, "inj1validator"), asked };
}

/** Its latest anchor is `age` seconds old. Trust lasts 900 seconds, and evidence 100. */
export function lightClient(age: number): StateValidator.ClientResponse {
  const time = NOW - age;
  const latest = { number: 0, height: 7, time: nanos(time), hash: "", next_validators_hash: "" };
  return {
    time: nanos(NOW),
    anchor_count: 1,
    latest,
    proves_until: nanos(time + 800),
    expires_at: nanos(time + 900),
  };
}

export function stateValidator(conditions: unknown[], terms: Partial<StateValidator.Terms> = {}): Script {
  const config = {
    conditions,
    terms: { chain_id: "here-1", is_own_chain: true, timing: { period_seconds: 300 }, ...terms },
  };
  return { name: "state-validator", config, answers: { light_client: lightClient(10) } };
}
