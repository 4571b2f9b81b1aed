// Whose code runs, and who can replace it.
import { CAVEATS } from "../assessment";
import type { Facts, Part, Role } from "../facts";
import { short } from "../format";
import { called, capital, note, REDEPLOY, risk, type Reason } from "./reason";

const FORGE = "and then hide an incident, or forge one";
const MUTE = "and so mute every alert";

/** Any other subscriber is itself what the alert protects, so its admin is only listed. */
const POWERS: Partial<Record<Role, [code: string, power: string]>> = {
  protocol: ["protocol_admin", "and take every stake"],
  validator: ["validator_admin", FORGE],
  feed: ["feed_admin", FORGE],
  verifier: ["verifier_admin", "and then admit false enclaves, or refuse honest ones"],
  guardian: ["subscriber_admin", MUTE],
  breaker: ["subscriber_admin", MUTE],
  payroll: ["payroll_admin", "and take the wages that it owes"],
};

export function admins(facts: Facts): Reason[] {
  return (facts.parts.value ?? []).flatMap(({ role, address, admin }) => {
    const [code, power] = POWERS[role] ?? [];
    if (!admin || !code || !power) return [];
    const text = `A migration admin, ${short(admin)}, can replace the code of ${called(facts, role, address)} ${power}.`;
    return [risk(code, text, "Have that admin clear itself for good, or rely on this only if you trust it.")];
  });
}

export function code(facts: Facts): Reason[] {
  const ofOne = (part: Part): Reason[] => {
    const it = capital(called(facts, part.role, part.address));
    if (part.role === "feed" || part.role === "subscriber") return [];
    if (part.name === undefined && part.role === "protocol")
      return [risk("unknown_code", `${it} does not even call itself Lookout's.`, "Check its address.")];
    if (part.name === undefined)
      return [note("custom_code", `${it} is none of Lookout's own, and its word decides who pays.`)];
    const past = `${it} was migrated or imported, and only its checksums show that its earlier code was sound.`;
    return part.hasPast ? [note("unknown_past_code", past)] : [];
  };
  return (facts.parts.value ?? []).flatMap(ofOne);
}

export function oldProtocol({ parts }: Facts): Reason[] {
  if (parts.value?.find(({ role }) => role === "protocol")?.version !== "0.1.0") return [];
  return [
    risk(
      "old_protocol",
      "The protocol has version 0.1.0, in which its owner can add a subscriber that makes every alert fail.",
      "Deploy the present version, or have its admin migrate it:",
      "lookout migrate",
    ),
  ];
}

export function enclaves({ config: { rules }, resistance }: Facts): Reason[] {
  if (!("commit_reveal" in rules) || !rules.commit_reveal.attested) return [];
  const secrecy = risk("development_root", CAVEATS.noSecrecy, REDEPLOY);
  const stranding = risk(
    "attested_slash_absent",
    "The owner can keep a node's enclave from registering, and that node then pays a penalty in every round.",
    "Rely on this only if the nodes trust the owner.",
  );
  return [
    ...(resistance.value?.at_most ? [secrecy] : []),
    ...(rules.commit_reveal.slash_absent ? [stranding] : []),
  ];
}
