// Past alerts, newest first, each with who paid and who earned.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Alert, Payoff, Settlement } from "lookout-client";
import { count, digits, printable } from "./format";
import { Address, Card, Pages, Table, type Column, type Listing } from "./parts";

function outcome(
  { payers, alerters, slashed, reward_each: reward, burned }: Settlement,
  staked: Listing["staked"],
): string {
  const sentences = [
    payers > 0 &&
      `${count(payers, "node")} paid ${staked(slashed)}${payers > 1 ? " in all" : ""}${burned === "0" ? "" : ", which was burned"}.`,
    alerters > 0 && `${count(alerters, "node")} earned ${staked(reward)}${alerters > 1 ? " each" : ""}.`,
  ];
  return sentences.filter(Boolean).join(" ") || "No money moved.";
}

function Payoffs({ lookout, staked, round }: Listing & { round: number }): JSX.Element {
  const amount = (payoff: Payoff): JSX.Element => {
    const verb = payoff.amount.startsWith("-") ? "paid" : "earned";
    return (
      <span class={verb}>
        {verb} {staked(payoff.amount.replace("-", ""))}
      </span>
    );
  };
  const columns: Column<Payoff>[] = [
    { title: "Node", kind: "address", cell: (payoff) => <Address of={payoff.node} /> },
    { title: "Seat", kind: "number", cell: (payoff) => payoff.seat },
    { title: "Result", kind: "number", cell: amount },
  ];
  return (
    <Pages<Payoff, number>
      name={`payoffs of round ${digits(round)}`}
      size={25}
      empty="Nobody paid or earned."
      read={async (startAfter, limit) => (await lookout.payoffs({ round, startAfter, limit })).payoffs}
      cursorOf={(payoff) => payoff.seat}
      isFinal
    >
      {(payoffs) => <Table columns={columns} rows={payoffs} />}
    </Pages>
  );
}

function Entry({
  alert,
  startsOpen,
  ...listing
}: Listing & { alert: Alert; startsOpen: boolean }): JSX.Element {
  const [isOpen, setOpen] = useState(startsOpen);
  const { round, height, incident, settlement } = alert;
  return (
    <details
      open={isOpen}
      onToggle={(event) => {
        setOpen(event.currentTarget.open);
      }}
    >
      <summary>
        <strong>
          Round {digits(round)}: {printable(incident?.id ?? "missing reveals")}
        </strong>
        , at height {digits(height)}
        <br />
        {settlement ? outcome(settlement, listing.staked) : "It is settled when its window closes."}
      </summary>
      {isOpen && settlement && <Payoffs {...listing} round={round} />}
    </details>
  );
}

export function Alerts(listing: Listing): JSX.Element {
  return (
    <Card title="Alerts" wide>
      <Pages<Alert, number>
        name="alerts"
        size={10}
        empty="No alert has been raised."
        read={async (startBefore, limit) => (await listing.lookout.alerts({ startBefore, limit })).alerts}
        cursorOf={(alert) => alert.round}
      >
        {(alerts) =>
          alerts.map((alert, at) => (
            <Entry key={alert.round} {...listing} alert={alert} startsOpen={at === 0} />
          ))
        }
      </Pages>
    </Card>
  );
}
