// What a payroll shows: who is awake, and how long the wages last.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Facts, Wages as Books } from "./facts";
import { count, digits, timeOf } from "./format";
import { Address, Badge, Card, Figure, Loaded, type Listing } from "./parts";
import { attendance, runway } from "./payroll";

const FIRST_LISTED = 8;

function FromPayroll(props: {
  facts: Facts;
  without: string;
  children: (books: Books) => ComponentChildren;
}): JSX.Element {
  const { payroll } = props.facts;
  if (!payroll) return <p class="quiet">{props.without}</p>;
  return (
    <Loaded live={payroll}>
      {(books) =>
        "otherProtocol" in books ? (
          <p class="quiet">The payroll is another protocol's.</p>
        ) : (
          props.children(books)
        )
      }
    </Loaded>
  );
}

function Roll({ books }: { books: Books }): JSX.Element {
  const [isWhole, setWhole] = useState(false);
  const { awake, absent } = attendance(books);
  const all = [...absent, ...awake];
  if (all.length === 0) return <p class="quiet">No node is on duty.</p>;
  return (
    <>
      <dl>
        <Figure title="Checked in during this epoch or the last">
          <strong>
            {digits(awake.length)} of {digits(all.length)} awake
          </strong>
        </Figure>
      </dl>
      <ul class="roll">
        {all.slice(0, isWhole ? undefined : FIRST_LISTED).map(({ node, account }, at) => (
          <li key={node.address}>
            <Address of={node.address} />
            {at >= absent.length ? (
              <Badge tone="good">Awake</Badge>
            ) : (
              <Badge tone="warn">
                {account ? `Last seen at ${digits(account.last_height)}` : "Never seen"}
              </Badge>
            )}
          </li>
        ))}
      </ul>
      {all.length > FIRST_LISTED && (
        <button
          type="button"
          aria-expanded={isWhole}
          onClick={() => {
            setWhole(!isWhole);
          }}
        >
          {isWhole ? "Show fewer" : `Show all ${digits(all.length)}`}
        </button>
      )}
    </>
  );
}

export function Awake({ facts }: { facts: Facts }): JSX.Element {
  const without =
    "There is no way to know: a quiet node sends nothing, unless it checks in with a payroll. None was " +
    "found among the contracts of the protocol's creator. If there is one, name it under “Change”.";
  return (
    <Card title="Who is awake">
      <FromPayroll facts={facts} without={without}>
        {(books) => <Roll books={books} />}
      </FromPayroll>
    </Card>
  );
}

export function Wages({ facts, staked }: { facts: Facts } & Pick<Listing, "staked">): JSX.Element {
  const blockMs = facts.head.value?.blockMs;
  return (
    <Card title="Wages">
      <FromPayroll
        facts={facts}
        without="No payroll was found. Without one, a node earns only from an incident."
      >
        {(books) => {
          const { config, status } = books;
          const { epochs, earners, bill, recalled } = runway(books);
          const [epoch, left] = [1n, epochs].map((it) => timeOf(it * BigInt(config.epoch_blocks), blockMs));
          return (
            <>
              <dl>
                <Figure title="The funds last for">
                  <strong>{count(epochs, "more epoch")}</strong> {epochs > 0n && left}
                </Figure>
                <Figure title="Funds left">
                  <strong>{staked(status.available)}</strong>
                </Figure>
              </dl>
              <p>
                A node earns {staked(config.wage)} for each epoch of {count(config.epoch_blocks, "block")}
                {epoch && ` (${epoch})`}, so an epoch of {count(earners, "node")} costs {staked(bill)}.
              </p>
              {BigInt(status.epoch_wage) < BigInt(config.wage) && (
                <p class="paid">For lack of funds, this epoch pays only {staked(status.epoch_wage)}.</p>
              )}
              {recalled > 0n && (
                <p class="paid">The owner takes back up to {staked(recalled)} when this epoch ends.</p>
              )}
              <p class="quiet">
                Epoch {digits(status.epoch)} runs up to height {digits(status.span.end - 1)}. Nodes have{" "}
                {staked(status.owed)} to collect.
              </p>
            </>
          );
        }}
      </FromPayroll>
    </Card>
  );
}
