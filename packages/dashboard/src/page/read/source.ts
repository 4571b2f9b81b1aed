// Where the readers get their answers.
import type { Deployment } from "../chain";
import type { Memory } from "./memory";

export interface Source extends Deployment {
  memory: Memory;
}

/** The answer of one of the chain's own modules. */
export async function ask({ comet }: Source, path: string, data: Uint8Array): Promise<Uint8Array> {
  const { code, log, value } = await comet.abciQuery({ path, data });
  if (code) throw new Refusal(log ?? `code ${String(code)}`);
  return value;
}

/** The chain has answered, and with an error. */
export class Refusal extends Error {}
