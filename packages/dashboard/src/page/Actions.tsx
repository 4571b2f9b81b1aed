// What an incident sets off: each guardian's actions, and the other subscribers.
import type { JSX } from "preact";
import type { Guardian } from "lookout-client";
import type { Live } from "./chain";
import type { Facts, Guard, Head, Subscriber, Trial } from "./facts";
import { count, digits, printable, quoted, timeOf } from "./format";
import { describe } from "./messages";
import { Address, Badge, Card, Loaded, Table, type Column } from "./parts";
import type { Coins } from "./units";

interface Props {
  facts: Facts;
  coins: Coins;
}

function Name({ name, id_prefix: prefix, on_fail_safe: isForFailSafe }: Guardian.Action): JSX.Element {
  return (
    <>
      <strong>{printable(name, 130)}</strong>
      <p class="quiet">
        {prefix ? `For ids that start with ${quoted(prefix)}` : "For every incident"}
        {isForFailSafe && ", and for a missing reveal"}
      </p>
    </>
  );
}

function Messages({ action, coins }: { action: Guardian.Action; coins: Coins }): JSX.Element {
  return (
    <>
      {action.msgs
        .map((msg) => describe(msg, coins))
        .map(({ deed, target, body }) => (
          <p>
            {deed} {target && <Address of={target} />} {body && <code>{body}</code>}
          </p>
        ))}
    </>
  );
}

function Outlook({ value, error }: Live<Trial>): JSX.Element {
  if (!value || error !== undefined) return <Badge tone="warn">Not tried</Badge>;
  if (value.error === undefined) return <Badge tone="good">Works</Badge>;
  return (
    <>
      <Badge tone="bad">Would fail</Badge>
      <p class="quiet">{printable(value.error)}</p>
    </>
  );
}

function LastRun({ guard, name, head }: { guard: Guard; name: string; head?: Head }): JSX.Element {
  const run = guard.runs.get(name);
  if (!run) return <>{guard.hasHistory ? "None on record" : "Not for the latest incident"}</>;
  const ago = head && timeOf(head.height - run.height, head.blockMs);
  const results = {
    succeeded: <Badge tone="good">Succeeded</Badge>,
    failed: <Badge tone="bad">Failed</Badge>,
    unrecorded: <Badge>No failure on record</Badge>,
  };
  return (
    <>
      {results[run.result]}
      <p class="quiet">
        At height {digits(run.height)}
        {ago && `, ${ago} ago`}, for {quoted(run.id)}
      </p>
    </>
  );
}

function GuardianActions({ guard, facts, coins }: Props & { guard: Guard & Subscriber }): JSX.Element {
  const { config, rehearsal, hasHistory } = guard;
  const columns: Column<Guardian.Action>[] = [
    { title: "Action", kind: "prose", cell: (action) => <Name {...action} /> },
    { title: "Sends", kind: "prose", cell: (action) => <Messages action={action} coins={coins} /> },
    {
      title: "Rehearsal",
      kind: "prose",
      cell: ({ name }) => <Outlook value={rehearsal.value?.get(name)} error={rehearsal.error} />,
    },
    {
      title: "Last run",
      kind: "prose",
      cell: ({ name }) => <LastRun guard={guard} name={name} head={facts.head.value} />,
    },
  ];
  return (
    <>
      <p class="quiet">
        The guardian <Address of={guard.address} />{" "}
        {config.protocol === facts.address
          ? "acts when anyone proves an incident"
          : "serves another protocol"}
        {config.grace_blocks > 0 && `, after a grace of ${count(config.grace_blocks, "block")}`}.
        {!hasHistory &&
          " This endpoint has no record of its transactions, so only the latest incident shows."}
      </p>
      {config.actions.length > 0 ? (
        <Table columns={columns} rows={config.actions} />
      ) : (
        <p>It has no actions.</p>
      )}
    </>
  );
}

function Other({ subscriber }: { subscriber: Exclude<Subscriber, Guard> }): JSX.Element {
  const address = <Address of={subscriber.address} />;
  if (subscriber.kind === "unread")
    return (
      <p role="alert">
        The subscriber {address} cannot be read: {subscriber.error}
      </p>
    );
  return (
    <div class="other">
      {subscriber.kind === "breaker" ? (
        <>
          An alert trips the circuit breaker {address}.{" "}
          {subscriber.isTripped ? <Badge tone="bad">Tripped</Badge> : <Badge tone="good">Not tripped</Badge>}
        </>
      ) : (
        <>
          An alert calls the subscriber {address}. <Outlook {...subscriber.notice} />
        </>
      )}
    </div>
  );
}

export function Actions(props: Props): JSX.Element {
  return (
    <Card title="Guardian's actions" wide>
      <Loaded live={props.facts.subscribers}>
        {(all) => (
          <>
            {!all.some(({ kind }) => kind === "guardian" || kind === "unread") && (
              <p class="quiet">No guardian is subscribed.</p>
            )}
            {all.map((it) => it.kind === "guardian" && <GuardianActions guard={it} {...props} />)}
            {all.map((it) => it.kind !== "guardian" && <Other subscriber={it} />)}
          </>
        )}
      </Loaded>
    </Card>
  );
}
