// One reading of everything that the verdict rests on.
import { corrected } from "../assessment";
import { attempt, type Deployment } from "../chain";
import { conditionsReader } from "../conditions";
import { onePerCause, type Facts, type Part, type Proven, type Role } from "../facts";
import { withGiven, type Units } from "../units";
import { readHead } from "./head";
import { LONG, Memory } from "./memory";
import { readPart } from "./parts";
import { readPayroll } from "./payroll";
import type { Source } from "./source";
import { readSubscribers } from "./subscribers";
import { readUnits } from "./units";

/** Fail-safes may have followed the latest proven alert. */
const ALERTS_SEARCHED = 10;

/** Its readings never fail: each fact says for itself whether it could be read. */
export function surveyor(deployment: Deployment, denoms: Set<string>): (last?: Facts) => Promise<Facts> {
  const source = { ...deployment, memory: new Memory() };
  const { lookout, config } = source;
  const readWatched = conditionsReader(source, config.params.validator);
  const readResistance = async () => corrected(await lookout.resistance(), config);
  let known: Units | undefined;
  return async (last) => {
    const readAt = Date.now();
    const [units, head, resistance, proven, watched, subscribers, payroll] = await Promise.all([
      readUnits(source, denoms, known),
      attempt(readHead(source, last?.head.value), last?.head),
      attempt(readResistance(), last?.resistance),
      attempt(readProven(source), last?.proven),
      attempt(readWatched(), last?.watched),
      attempt(readSubscribers(source, provenIds(last)), last?.subscribers),
      readPayroll(source, last?.payroll),
    ]);
    const parts = await attempt(readParts(source, { watched, subscribers, payroll }), last?.parts);
    const address = lookout.contractAddress.toLowerCase();
    known = units;
    const shown = withGiven(units, config.params.denom, source.unit);
    return {
      address,
      config,
      readAt,
      ...shown,
      head,
      resistance,
      proven,
      watched,
      subscribers,
      payroll,
      parts,
    };
  };
}

function provenIds(facts: Facts | undefined): string[] {
  const latest = facts?.proven.value;
  return latest ? [latest, ...(latest.others ?? [])].flatMap(({ alert }) => alert.incident?.id ?? []) : [];
}

async function readProven({ lookout, memory }: Source): Promise<Proven | null> {
  const { alerts } = await lookout.alerts({ limit: ALERTS_SEARCHED });
  const proofs = alerts.slice(0, ALERTS_SEARCHED).filter(({ cause }) => cause === "proven");
  const [latest, ...others] = await Promise.all(
    onePerCause(proofs, ({ incident }) => incident?.id ?? "").map(async (alert, at) => {
      const { subscribers: undelivered } = await memory.recall(
        `undelivered ${String(at)}`,
        ({ subscribers }) => (subscribers.length > 0 ? 0 : LONG),
        () => lookout.undelivered({ round: alert.round }),
        alert.round,
      );
      return { alert, undelivered };
    }),
  );
  return latest ? { ...latest, others } : null;
}

async function readParts(
  source: Source,
  { watched, subscribers, payroll }: Pick<Facts, "watched" | "subscribers" | "payroll">,
): Promise<Part[]> {
  const { params, rules } = source.config;
  const named: [Role, string | undefined][] = [
    ["protocol", source.lookout.contractAddress],
    ["validator", params.validator],
    ["feed", watched.value?.feed?.address],
    ["verifier", "commit_reveal" in rules ? rules.commit_reveal.attested?.verifier : undefined],
    ...(subscribers.value ?? []).map(({ kind, address }): [Role, string] => [
      kind === "unread" ? "subscriber" : kind,
      address,
    ]),
    ["payroll", payroll?.value && "config" in payroll.value ? payroll.value.address : undefined],
  ];
  return Promise.all(named.flatMap(([role, address]) => (address ? [readPart(source, role, address)] : [])));
}
