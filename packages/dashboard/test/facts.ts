// Made-up facts of a deployment with nothing wrong, for a test to spoil.
import type { Facts, Guard, Head, Part, Role, Subscriber, Wages } from "../src/page/facts";
import type { Watched } from "../src/page/conditions";
import { corrected } from "../src/page/assessment";
import { config, lockstep, RELEASED } from "./answers";

export const NOW = Date.UTC(2026, 0, 1);
export const HEIGHT = 100_000;

function guardian(): Guard & Subscriber {
  return {
    kind: "guardian",
    address: "inj1guardian",
    gasLimit: 400_000,
    config: {
      protocol: "inj1protocol",
      validator: "inj1validator",
      actions: [{ name: "pause", msgs: [] }],
      cooldown_blocks: 50,
      grace_blocks: 0,
      retry_blocks: 1000,
      gas_limit: 400_000,
      max_evidence_bytes: 1000,
      proves_past: true,
    },
    status: { failed: [] },
    earlier: [],
    rehearsal: { value: new Map([["pause", {}]]) },
    runs: new Map(),
    hasHistory: true,
  };
}

/** Three nodes at a wage of 7, which have checked in during epochs 10, 9 and 9. */
function wages(): Wages {
  const seated = [10, 9, 9].map((last_epoch, at): Wages["seated"][number] => {
    const address = `inj1node${String(at)}`;
    return {
      node: { address, seat: at + 1, status: "on_duty", stake: "3000", penalties_left: 3, rewards: "0" },
      account: { node: address, last_epoch, last_height: HEIGHT, earned: "0", owed: "0" },
    };
  });
  const sums = { available: "2100", owed: "0", pending_recall: "0", reserved: "0", withdrawable: "0" };
  const span = { start: HEIGHT, end: HEIGHT + 24 };
  return {
    address: "inj1payroll",
    config: { protocol: "inj1protocol", denom: "token", wage: "7", epoch_blocks: 24, start_height: 1 },
    status: { ...sums, epoch: 10, span, epoch_wage: "7", check_ins: 1, previous_check_ins: 3 },
    seated,
  };
}

function part(role: Role): Part {
  return {
    role,
    address: `inj1${role}`,
    creator: "inj1team",
    label: role,
    name: role,
    version: "0.2.0",
    hasPast: false,
  };
}

/** The facts, and beside them the values that they hold. */
export function sound() {
  const terms = { ...config(lockstep(1)), allowlisted: true };
  const head: Head = {
    chainId: "a",
    height: HEIGHT,
    time: NOW,
    movedAt: NOW,
    isCatchingUp: false,
    blockMs: 1000,
  };
  const watched: Watched = {
    kind: "state",
    conditions: ["unbacked", "drained"].map((name) => ({ name, state: "quiet", rows: [] })),
    troubles: [],
    idStems: ["unbacked:", "drained:"],
  };
  const resistance = corrected({ ...RELEASED, after_exits: RELEASED.now }, terms);
  const [guard, payroll] = [guardian(), wages()];
  const subscribers: Subscriber[] = [guard];
  const roles = [
    "protocol",
    "validator",
    "feed",
    "verifier",
    "guardian",
    "breaker",
    "subscriber",
    "payroll",
  ] as const;
  const parts = Object.fromEntries(roles.map((role) => [role, part(role)])) as Record<Role, Part>;
  const facts: Facts = {
    address: "inj1protocol",
    config: terms,
    readAt: NOW,
    units: new Map(),
    head: { value: head },
    resistance: { value: resistance },
    proven: { value: null },
    watched: { value: watched },
    subscribers: { value: subscribers },
    parts: { value: Object.values(parts) },
    payroll: { value: payroll },
  };
  return { facts, head, watched, resistance, guard, subscribers, parts, payroll };
}

export type Spoil = (deployment: ReturnType<typeof sound>) => unknown;
