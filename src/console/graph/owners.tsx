import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { teamAddress } from "../addresses.js";
import type { Card, List, Ownership } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { teamRef } from "../teams/forms.js";
import { TextField } from "../ui/fields.js";
import { PersonLink, StatusBadge } from "../ui/people.js";
import { Loaded } from "../ui/states.js";
import type { Column } from "../ui/table.js";
import { Table } from "../ui/table.js";
import { useSettled } from "../ui/use-settled.js";
import { useTimes } from "../ui/use-times.js";

const personOrNobody = (person: Card | null): ReactNode =>
  person ? (
    <>
      <PersonLink person={person} /> <StatusBadge status={person.status} />
    </>
  ) : (
    <span className="muted">Nobody</span>
  );

const COLUMNS: Column<Ownership>[] = [
  { title: "Team", cell: ({ team }) => <Link href={teamAddress(teamRef(team))}>{team.name}</Link> },
  { title: "Owner", cell: ({ owner }) => personOrNobody(owner) },
  { title: "Alternate", cell: ({ alternate }) => personOrNobody(alternate) },
  { title: "Ask now", cell: ({ contact }) => personOrNobody(contact) },
];

export function Owners(): ReactNode {
  const [typed, setTyped] = useState("");
  const resource = useSettled(typed.trim());
  const owned = useApi<List<Ownership>>(
    "/ownership",
    { resource, ...useTimes().times },
    { enabled: resource !== "" },
  );
  return (
    <div className="card stack">
      <TextField
        label="Resource"
        hint="As the host application names it."
        maxLength={500}
        value={typed}
        onChange={setTyped}
      />
      {resource !== "" && (
        <Loaded from={owned}>
          {({ items }) =>
            items.length > 0 ? (
              <Table label="Owners" columns={COLUMNS} rows={items} keyOf={({ team }) => team.id} />
            ) : (
              <p className="muted">No team has this resource.</p>
            )
          }
        </Loaded>
      )}
    </div>
  );
}
