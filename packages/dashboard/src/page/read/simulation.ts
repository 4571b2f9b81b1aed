// Calls that are simulated as from the protocol's own address, which takes no key and changes nothing.
import { fromBech32, fromUtf8, toBech32, toUtf8 } from "@cosmjs/encoding";
import { SignMode } from "cosmjs-types/cosmos/tx/signing/v1beta1/signing";
import { SimulateRequest, SimulateResponse } from "cosmjs-types/cosmos/tx/v1beta1/service";
import { Tx } from "cosmjs-types/cosmos/tx/v1beta1/tx";
import { MsgExecuteContract } from "cosmjs-types/cosmwasm/wasm/v1/tx";
import type { Guardian } from "lookout-client";
import type { Trial } from "../facts";
import { ask, Refusal, type Source } from "./source";

/** The SDK's words for a transaction that got as far as its message. */
const MESSAGE_FAILED = "failed to execute message";
/** A rehearsal always fails, with its results as JSON after this. */
const REHEARSED = /the rehearsal is over, and changed nothing: (\{.*\]\})/s;
/** What the SDK puts around a contract's error. */
const WRAPPING =
  /^.*?message index: \d+: |dispatch: submessages: |(: execute wasm contract failed| \[\S+\.go:\d+\]| With gas wanted:| with gas used:).*$/gs;

/** The SDK puts it last, after whatever a contract has said. */
const GAS_USED = /^.* gas used: '(\d+)'/s;
const MAX_ADDRESS_LENGTH = 1023;

/** What a simulation came to. */
interface Outcome {
  /** The contract's error, if it gave one. */
  log?: string;
  /** `NaN` if the endpoint does not tell. */
  gas: number;
}

/** Whether a subscriber takes a notice. */
export async function tryNotice(source: Source, subscriber: string): Promise<Trial> {
  const { log } = await simulate(source, subscriber, await notice(source));
  return { error: log?.replace(WRAPPING, "") };
}

/** A simulation has no gas limit, so a notice that passes one can still run out of a subscriber's. */
export async function gasOfNotice(source: Source, subscriber: string): Promise<number | undefined> {
  // A call of an address without a contract stops where the subscriber's own gas would begin.
  const nobody = toBech32(fromBech32(subscriber, MAX_ADDRESS_LENGTH).prefix, new Uint8Array(32));
  const msg = await notice(source);
  const [call, overhead] = await Promise.all([
    simulate(source, subscriber, msg),
    simulate(source, nobody, msg),
  ]);
  const gas = call.gas - overhead.gas;
  return call.log === undefined && gas > 0 ? gas : undefined;
}

async function notice({ client }: Source): Promise<object> {
  const incident = { id: "rehearsal", onset: { height: await client.getHeight() } };
  return { lookout_alert: { round: 0, cause: "proven", incident } };
}

/** The actions run together and within their limits, as in an incident. */
export async function rehearse(
  source: Source,
  guardian: string,
  actions: Guardian.Action[],
): Promise<Map<string, Trial>> {
  if (actions.length === 0) return new Map();
  const { log = "it was not rolled back" } = await simulate(source, guardian, { rehearse: {} });
  const json = REHEARSED.exec(log)?.[1];
  if (!json) throw new Error(`The rehearsal did not end: ${log.replace(WRAPPING, "")}`);
  const results = (JSON.parse(json) as { actions: { name: string; error: string | null }[] }).actions;
  const judge = async ({ name }: Guardian.Action): Promise<[string, Trial]> => {
    const result = results.find((it) => it.name === name);
    if (!result) throw new Error("The rehearsal left out an action.");
    return [name, result.error ? { error: (await causeOf(source, guardian, name)) ?? result.error } : {}];
  };
  return new Map(await Promise.all(actions.map(judge)));
}

/** A chain hides the cause of a failure that is caught. An action that is rehearsed alone shows it. */
async function causeOf(source: Source, guardian: string, action: string): Promise<string | undefined> {
  const log = (await simulate(source, guardian, { rehearse: { action } }).catch(() => undefined))?.log;
  if (log === undefined) return undefined;
  return REHEARSED.test(log)
    ? "it works only alone, or with more gas than its limit"
    : log.replace(WRAPPING, "");
}

/** It fails if the endpoint did not run the message. */
async function simulate(source: Source, contract: string, msg: object): Promise<Outcome> {
  try {
    return { gas: await gasOf(source, unsigned(source.lookout.contractAddress, contract, msg)) };
  } catch (error) {
    if (!says(error, MESSAGE_FAILED)) throw error;
    return { log: error.message, gas: Number(GAS_USED.exec(error.message)?.[1]) };
  }
}

async function gasOf(source: Source, txBytes: Uint8Array): Promise<number> {
  const request = SimulateRequest.encode(SimulateRequest.fromPartial({ txBytes })).finish();
  try {
    const answer = await ask(source, "/cosmos.tx.v1beta1.Service/Simulate", request);
    return Number(SimulateResponse.decode(answer).gasInfo?.gasUsed);
  } catch (error) {
    if (!says(error, "unknown query path")) throw error;
    // A node with its gRPC and REST servers off has no such service, but its app still simulates.
    const json = fromUtf8(await ask(source, "/app/simulate", txBytes), true);
    return Number(/"gas_?used":\s*"(\d+)"/i.exec(json)?.[1]);
  }
}

function says(error: unknown, words: string): error is Refusal {
  return error instanceof Refusal && error.message.includes(words);
}

/** A contract's account has never signed, so its sequence is 0. */
function unsigned(sender: string, contract: string, msg: object): Uint8Array {
  const call = MsgExecuteContract.encode({ sender, contract, msg: toUtf8(JSON.stringify(msg)), funds: [] });
  const signer = { modeInfo: { single: { mode: SignMode.SIGN_MODE_DIRECT } }, sequence: 0n };
  const tx = Tx.fromPartial({
    body: { messages: [{ typeUrl: MsgExecuteContract.typeUrl, value: call.finish() }] },
    authInfo: { signerInfos: [signer], fee: {} },
    signatures: [new Uint8Array(65)],
  });
  return Tx.encode(tx).finish();
}
