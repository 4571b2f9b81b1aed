// Every node that has not withdrawn.
import type { JSX } from "preact";
import type { Node } from "lookout-client";
import { digits, printable } from "./format";
import { Address, Card, Pages, Table, type Column, type Listing } from "./parts";

function status({ status, leaves_at_height: leaves }: Node): string {
  return status === "leaving" && leaves
    ? `leaving at ${digits(leaves)}`
    : printable(status.replace("_", " "));
}

export function Nodes({ lookout, staked }: Listing): JSX.Element {
  const columns: Column<Node>[] = [
    { title: "Node", kind: "address", cell: (node) => <Address of={node.address} /> },
    { title: "Seat", kind: "number", cell: (node) => node.seat ?? "none" },
    { title: "Status", cell: status },
    { title: "Stake", kind: "number", cell: (node) => staked(node.stake) },
    { title: "Penalties left", kind: "number", cell: (node) => digits(node.penalties_left) },
    { title: "Rewards", kind: "number", cell: (node) => staked(node.rewards) },
  ];
  return (
    <Card title="Nodes" wide>
      <Pages<Node, string>
        name="nodes"
        size={25}
        empty="No node has staked yet."
        read={async (startAfter, limit) => (await lookout.nodes({ startAfter, limit })).nodes}
        cursorOf={(node) => node.address}
      >
        {(nodes) => <Table columns={columns} rows={nodes} />}
      </Pages>
    </Card>
  );
}
