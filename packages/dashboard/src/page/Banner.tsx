// The verdict, with its reasons.
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Facts } from "./facts";
import { count, digits, printable, short } from "./format";
import { Address, Contained } from "./parts";
import { useNow } from "./useLive";
import { verdictOf, type Reason, type State, type Verdict } from "./verdict";

/** Each state has a word and a shape of its own, so that none depends on its colour. */
const LOOKS: Record<State, { word: string; icon: string }> = {
  protected: { word: "Protected", icon: "M12 2l8 3v6c0 5-3.5 9-8 11-4.5-2-8-6-8-11V5zM8.5 12l2.5 2.5 4.5-5" },
  at_risk: { word: "At risk", icon: "M12 3L2 20.5h20zM12 10v5m0 2.7v.1" },
  acting: { word: "Acting", icon: "M8 2.5h8L21.5 8v8L16 21.5H8L2.5 16V8zM10 8.5v7m4-7v7" },
  unknown: {
    word: "Unknown",
    icon: "M12 2.5a9.5 9.5 0 1 0 .01 0zM9.3 9.5c0-3.3 5.4-3.3 5.4 0 0 2-2.7 2-2.7 4.5m0 3v.1",
  },
};

const GROUPS: [Reason["kind"], string][] = [
  ["act", "What has happened"],
  ["risk", "Risks"],
  ["gap", "What could not be checked"],
];

/** It has no figure that changes with each block, as a screen reader reads out every change. */
function summary({ state, reasons }: Verdict): string {
  const risks = reasons.filter(({ kind }) => kind === "risk").length;
  const doubt = reasons.some(({ kind }) => kind === "gap")
    ? " Some readings are missing or out of date."
    : "";
  const attention = `${count(risks, "risk")} ${risks === 1 ? "needs" : "need"} attention.`;
  const isBlind = reasons.some(({ code }) => code === "no_payroll");
  const sentence = {
    protected: "Nodes are on duty, and a proven incident would reach your contract.",
    at_risk: attention + doubt,
    acting: `The alarm has been raised.${risks > 0 ? ` ${attention}` : ""}${doubt}`,
    unknown: "This page cannot tell, as some readings are missing or out of date.",
  }[state];
  return isBlind ? `${sentence} This page cannot see whether the nodes are awake.` : sentence;
}

function Reasons({ reasons }: { reasons: Reason[] }): JSX.Element {
  return (
    <ul>
      {reasons.map(({ code, text, remedy, command }) => (
        <li data-code={code}>
          {text}{" "}
          {remedy && (
            <span class="remedy">
              {remedy} {command && <code>{command}</code>}
            </span>
          )}
        </li>
      ))}
    </ul>
  );
}

function Details({ facts, reasons, rpc }: { facts: Facts; reasons: Reason[]; rpc: string }): JSX.Element {
  const ofKind = (kind: Reason["kind"]): Reason[] => reasons.filter((reason) => reason.kind === kind);
  const [notes, head] = [ofKind("note"), facts.head.value];
  return (
    <>
      {GROUPS.filter(([kind]) => ofKind(kind).length > 0).map(([kind, title]) => (
        <div key={kind} class={`reasons ${kind}`}>
          <h3>{title}</h3>
          <Reasons reasons={ofKind(kind)} />
        </div>
      ))}
      {notes.length > 0 && (
        <div class="reasons note">
          <h3>Worth knowing</h3>
          <Reasons reasons={notes} />
        </div>
      )}
      <footer class="quiet">
        <p>
          <Address of={facts.address} />
          {head && ` on ${printable(head.chainId, 50)}, at height ${digits(head.height)}.`}
        </p>
        <p>
          This page believes its endpoint, <Address of={new URL(rpc).host} />. Only{" "}
          <code>lookout verify</code> checks code checksums, checkpoints, fees, the validator's time limits
          and the room in windows.
        </p>
      </footer>
    </>
  );
}

export function Banner({ facts, rpc }: { facts: Facts | undefined; rpc: string }): JSX.Element {
  const now = useNow();
  const verdict = facts && verdictOf(facts, now);
  const look = verdict && LOOKS[verdict.state];
  // A browser may freeze a hidden tab, and its title with it.
  const mayMislead = document.hidden && verdict?.state === "protected";
  const title = facts && look && !mayMislead ? `${look.word} · Lookout ${short(facts.address)}` : "Lookout";
  useEffect(() => {
    document.title = title;
  }, [title]);
  return (
    <section class={`verdict ${verdict?.state ?? "unknown"}`} aria-label="Verdict">
      <div class="headline" role="status">
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d={(look ?? LOOKS.unknown).icon} />
        </svg>
        <h2>{look?.word ?? "Loading…"}</h2>
        <p>{verdict && summary(verdict)}</p>
      </div>
      <Contained>{verdict && <Details facts={facts} reasons={verdict.reasons} rpc={rpc} />}</Contained>
    </section>
  );
}
