// The current round, as a timeline of its windows or slots.
import type { JSX } from "preact";
import type { Phase, RoundResponse, Slot, Window } from "lookout-client";
import type { Deployment } from "./chain";
import { count, digits, heights } from "./format";
import { Address, Card, Loaded } from "./parts";
import { useLive } from "./useLive";

/** Of a longer round, only the slots around the current one are drawn. */
const SLOTS_SHOWN = 20;

const PHASES: Record<Phase, string> = {
  pending: "It has not opened yet.",
  alert: "Alerts count now.",
  commit: "Nodes commit now.",
  reveal: "Nodes reveal now.",
  closed: "It is closed until the next one.",
};

interface Segment {
  label: string;
  window: Window;
}

interface View {
  round: RoundResponse;
  /** The heights that the timeline covers. */
  span: Window;
  segments: Segment[];
  /** The slot that is running, if the order is public. */
  turn?: Slot;
}

async function read({ lookout, config }: Deployment): Promise<View> {
  const round = await lookout.round();
  if (!("sequential" in config.rules)) {
    return {
      round,
      span: round.span,
      segments: round.windows.map(({ phase, window }) => ({ label: phase, window })),
    };
  }
  const { slot_blocks: length, order } = config.rules.sequential;
  const earlier = Math.max(0, Math.floor((round.height - round.span.start) / length));
  const first = earlier - (earlier % SLOTS_SHOWN);
  const startOf = (slots: number): number => round.span.start + slots * length;
  const held = Array.from({ length: SLOTS_SHOWN }, (_, at) => first + at).filter(
    (slot) => slot < round.members,
  );
  // The round can end between the two queries, and the contract then refuses to list its slots.
  const isKnown = typeof order === "string" && round.phase === "alert";
  const page = isKnown
    ? await lookout.slots({ round: round.round, startAfter: earlier, limit: 1 }).catch(() => undefined)
    : undefined;
  return {
    round,
    span: { start: startOf(first), end: Math.min(round.span.end, startOf(first + SLOTS_SHOWN)) },
    segments: held.map((slot) => ({
      label: String(slot + 1),
      window: { start: startOf(slot), end: startOf(slot + 1) },
    })),
    turn: page?.slots[0],
  };
}

function Timeline({ round, span, segments }: View): JSX.Element {
  const percent = (blocks: number): string => `${String((100 * blocks) / (span.end - span.start))}%`;
  const isRunning = ({ start, end }: Window): boolean =>
    round.phase !== "closed" && start <= round.height && round.height < end;
  const describe = ({ label, window }: Segment): string => `${label}: ${heights(window)}`;
  return (
    <div class="timeline" role="img" aria-label={segments.map(describe).join("; ") || "No slot is held"}>
      {segments.map((segment) => (
        <span
          class={isRunning(segment.window) ? "current" : undefined}
          title={describe(segment)}
          style={{
            left: percent(segment.window.start - span.start),
            width: percent(segment.window.end - segment.window.start),
          }}
        >
          {segment.label}
        </span>
      ))}
      {round.phase !== "pending" && (
        <span class="now" style={{ left: percent(round.height + 0.5 - span.start) }} />
      )}
    </div>
  );
}

export function Round(deployment: Deployment): JSX.Element {
  const live = useLive("round", () => read(deployment));
  const { rules } = deployment.config;
  const isPrivate = "sequential" in rules && typeof rules.sequential.order !== "string";
  return (
    <Card title="Current round" wide>
      <Loaded live={live}>
        {(view) => {
          const { round, turn } = view;
          return (
            <>
              <p>
                Round {digits(round.round)}, with {count(round.members, "node")} on duty.{" "}
                {PHASES[round.phase]} {round.alerted && <strong class="paid">It has raised an alert.</strong>}
              </p>
              <Timeline {...view} />
              <p class="quiet">
                Height {digits(round.height)}; the round has {heights(round.span)}.
                {isPrivate && " Only the nodes know who holds each slot."}
                {turn && (
                  <>
                    {" "}
                    Slot {turn.slot} is held by <Address of={turn.node} />.
                  </>
                )}
              </p>
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}
