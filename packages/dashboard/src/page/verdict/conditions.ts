// Whether what is watched holds, and could be proven if it did.
import { FAIL_SAFE_ID, type Facts } from "../facts";
import { digits, printable, quoted } from "../format";
import { inHand } from "./incidents";
import { note, REDEPLOY, risk, type Reason } from "./reason";

export function conditions(facts: Facts): Reason[] {
  const watched = facts.watched.value;
  if (!watched) return [];
  const isState = watched.kind === "state";
  const ids = inHand(facts).flatMap(({ id }) => (id === FAIL_SAFE_ID ? [] : [id]));
  const blind = (text: string): Reason =>
    risk(
      isState ? "condition_unreadable" : "feed_unreadable",
      text,
      "If another endpoint shows the same, mend what it reads, or deploy again.",
    );
  const found = watched.conditions.flatMap(({ name, state, reason = "" }): Reason[] => {
    const [it, why] = [`condition ${quoted(name)}`, printable(reason)];
    if (state === "quiet") return [];
    if (state === "unchecked") return [note("unchecked", `This page cannot evaluate the ${it}. ${why}`)];
    if (state === "unreadable")
      return [blind(`The ${it} cannot be evaluated, so it may raise no alert. ${why}`)];
    if (ids.some((id) => !isState || id === name || id.startsWith(`${name}:`)))
      return [note("still_holds", `The ${it} still holds, so it is too early to reopen.`)];
    return [
      risk(
        watched.kind === "stale_feed" ? "feed_stale" : "incident_stands",
        `The ${it} holds now. That is an incident, and nothing is acting on it.`,
        "Pause by hand if need be. Unless it was dismissed, anyone can prove it to a guardian:",
        "lookout guardian report",
      ),
    ];
  });
  return [...found, ...watched.troubles.map((trouble) => blind(printable(trouble)))];
}

export function feed({ watched }: Facts): Reason[] {
  const text = "The feed is Pyth's, to which anyone can post a back-dated update, and so slash honest nodes.";
  return watched.value?.feed?.kind === "pyth" ? [risk("pyth_feed", text, "Watch another feed.")] : [];
}

export function lightClient({ watched }: Facts): Reason[] {
  const client = watched.value?.lightClient;
  if (client?.freeze) {
    const text = `Conflicting headers froze the light client, so no block from ${digits(client.freeze.from_height)} on can be proven.`;
    return [risk("client_frozen", text, REDEPLOY)];
  }
  if (!client || BigInt(client.time) < BigInt(client.proves_until)) return [];
  const canAdvance = BigInt(client.time) < BigInt(client.expires_at);
  const text = "The light client has fallen so far behind that no new block can be proven.";
  return [risk("client_expired", text, canAdvance ? "Start a watcher now, which advances it." : REDEPLOY)];
}
