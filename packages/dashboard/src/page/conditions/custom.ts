// A validator whose code this page does not know.
import type { ICosmWasmClient } from "lookout-client";
import { printable } from "../format";
import type { Finding, Watched } from "./watched";

const UNKNOWN = "The validator is none of Lookout's own, so this page cannot tell what it watches.";
const MAX_ID_LENGTH = 80;

export async function watchCustom(client: ICosmWasmClient, validator: string): Promise<Watched> {
  const id = await incidentOf(client, validator);
  const standing: Pick<Finding, "state" | "reason"> =
    id === undefined
      ? { state: "unchecked", reason: UNKNOWN }
      : { state: "holds", reason: `${UNKNOWN} It reports the incident ${printable(id, MAX_ID_LENGTH)}.` };
  const rows = [{ name: "Validator", value: { lacking: "unknown code" }, origin: printable(validator) }];
  return { kind: "custom", conditions: [{ name: "Custom validator", ...standing, rows }], troubles: [] };
}

/** A validator need not offer evidence, so a failure tells nothing, and nor does an offer of none. */
async function incidentOf(client: ICosmWasmClient, validator: string): Promise<string | undefined> {
  const ask = <T>(query: object): Promise<Partial<T> | null> =>
    client.queryContractSmart(validator, query).catch(() => null) as Promise<Partial<T> | null>;
  const evidence = (await ask<{ evidence: unknown }>({ evidence: {} }))?.evidence;
  if (typeof evidence !== "string") return undefined;
  const id = (await ask<{ incident: { id: unknown } }>({ validate_alert: { evidence } }))?.incident?.id;
  return typeof id === "string" ? id : undefined;
}
