// Whether anybody is there to tell, and is paid to be.
import type { Facts } from "../facts";
import { count, digits, short } from "../format";
import { attendance, runway } from "../payroll";
import { note, risk, staked, type Reason } from "./reason";

/** With fewer, an alerter takes nobody's penalty. */
const LEAST_NODES = 2;

export function seats({ resistance }: Facts): Reason[] {
  if (!resistance.value) return [];
  const [now, staying] = [resistance.value.now.nodes, resistance.value.after_exits.nodes];
  const few = (text: string, remedy = "Have more nodes stake."): Reason[] => [
    risk("too_few_nodes", text, remedy),
  ];
  const cheap = "With fewer than two, an alert wins no penalty and silence is cheap.";
  if (now < LEAST_NODES) {
    const text =
      now === 0 ? "No node is on duty, so nobody is paid to tell." : `Only one node is on duty. ${cheap}`;
    return staying < LEAST_NODES ? few(text) : few(text, "More are on duty from the next round.");
  }
  if (staying >= now) return [];
  const leaving = `Nodes are leaving: ${digits(staying)} of ${digits(now)} will stay.`;
  return staying < LEAST_NODES ? few(`${leaving} ${cheap}`) : [note("nodes_leaving", leaving)];
}

export function openEntry({ config }: Facts): Reason[] {
  const text = "Anyone may take a seat, so one party could hold them all and keep silent for nothing.";
  return config.allowlisted ? [] : [note("open_entry", text)];
}

/** The cost of silence counts only the bounty that the pool can pay. */
export function pool(facts: Facts): Reason[] {
  const [promised = "0", paid] = [facts.config.params.bounty, facts.resistance.value?.bounty];
  if (paid === undefined || BigInt(paid) >= BigInt(promised)) return [];
  const text = `The pool can pay only ${staked(facts, paid)} of the bounty of ${staked(facts, promised)}.`;
  return [risk("short_pool", text, "Anyone may add to it:", "lookout fund AMOUNT")];
}

export function checkIns({ payroll }: Facts): Reason[] {
  if (!payroll)
    return [
      note(
        "no_payroll",
        "No payroll is named and none was found, so nothing shows whether the nodes are awake.",
      ),
    ];
  if (!payroll.value || "otherProtocol" in payroll.value) return [];
  const { awake, absent } = attendance(payroll.value);
  if (absent.length === 0) return [];
  const text = `${digits(absent.length)} of ${count(awake.length + absent.length, "node")} on duty did not check in during this epoch or the last.`;
  if (awake.length > 0) return [note("nodes_asleep", text)];
  const remedy = "Ask the node runners whether their watchers are running with this payroll in their config.";
  return [risk("nobody_awake", `Nobody seems awake: ${text}`, remedy)];
}

export function wages(facts: Facts): Reason[] {
  const payroll = facts.payroll?.value;
  if (!payroll) return [];
  if ("otherProtocol" in payroll) {
    const text = `The payroll pays the nodes of another protocol, ${short(payroll.otherProtocol)}.`;
    return [risk("foreign_payroll", text, "Ask the operator for this protocol's payroll.")];
  }
  const { funds, bill, earners } = runway(payroll);
  if (funds >= bill) return [];
  const text = `Wages have run out: the payroll has ${staked(facts, funds)} left, and an epoch of ${count(earners, "node")} costs ${staked(facts, bill)}.`;
  return [risk("payroll_dry", text, "Anyone may add to it:", "lookout payroll fund AMOUNT")];
}
