// Each contract, and who has power over it.
import type { JSX } from "preact";
import type { Facts, Part } from "./facts";
import { printable, quoted } from "./format";
import { Address, Badge, Card, Loaded, Table, type Column } from "./parts";
import { capital, ROLES } from "./verdict/reason";

function Contract({ role, address, name, version = "", label }: Part): JSX.Element {
  return (
    <>
      <strong>{capital(ROLES[role])}</strong>{" "}
      <span class="quiet">{name === undefined ? quoted(label) : printable(`${name} ${version}`, 60)}</span>
      <p>
        <Address of={address} />
      </p>
    </>
  );
}

function Admin({ role, admin }: Part): JSX.Element {
  if (!admin) return <Badge tone="good">None</Badge>;
  return (
    <>
      <Badge tone={role === "subscriber" ? undefined : "warn"}>Can replace the code</Badge>
      <p>
        <Address of={admin} />
      </p>
    </>
  );
}

function Owner({ ownership, role, name }: Part): JSX.Element {
  if (!ownership)
    return (
      <span class="quiet">{name && role !== "feed" && role !== "subscriber" ? "None" : "Not read"}</span>
    );
  return (
    <>
      <Address of={ownership.owner} />
      {ownership.proposed && (
        <p class="quiet">
          Offered to <Address of={ownership.proposed} />
        </p>
      )}
    </>
  );
}

const COLUMNS: Column<Part>[] = [
  { title: "Contract", kind: "prose", cell: Contract },
  { title: "Migration admin", cell: Admin },
  { title: "Owner", cell: Owner },
];

export function Admins({ facts }: { facts: Facts }): JSX.Element {
  return (
    <Card title="Admins and owners" wide>
      <p class="quiet">
        A migration admin can replace a contract's code. The protocol's owner chooses its subscribers and can
        empty its pool, and a guardian's owner can change its actions and use its pause role.
      </p>
      <Loaded live={facts.parts}>{(parts) => <Table columns={COLUMNS} rows={parts} />}</Loaded>
    </Card>
  );
}
