import { KeyRound, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Token } from "../api/documents.js";
import { refreshAll, usePages } from "../api/hooks.js";
import { useChange } from "../api/use-change.js";
import { Button } from "../ui/button.js";
import { ChangeDialog } from "../ui/change-dialog.js";
import { CopyField } from "../ui/copy-field.js";
import { Dialog } from "../ui/dialog.js";
import { CheckField, SelectField, TextField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";
import { Page } from "../ui/page.js";
import { PersonLink, StatusBadge } from "../ui/people.js";
import { PersonField } from "../ui/person-field.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import { type Column, Table } from "../ui/table.js";
import { Time } from "../ui/time.js";
import { actorName, ROLE_NAMES } from "../words/actors.js";

const ROLES = {
  member: "Member: sees those near them, and takes part in approvals and reviews",
  viewer: "Viewer: reads, and changes nothing",
  operator: "Operator: also imports and decides",
  admin: "Admin: also changes SAs, teams, roles, sources and access",
};

export function AccessPage(): ReactNode {
  const tokens = usePages<Token>("/tokens", {});
  const [isMaking, setMaking] = useState(false);
  const [doomed, setDoomed] = useState<Token>();
  const columns: Column<Token>[] = [
    {
      title: "Name",
      cell: ({ name, id }) => (
        <>
          <strong>{name}</strong> <span className="hint">token {id}</span>
        </>
      ),
    },
    {
      title: "Role",
      cell: ({ role, hasClearance }) => ROLE_NAMES[role] + (hasClearance ? ", with clearance" : ""),
    },
    {
      title: "Stands for",
      cell: ({ person }) =>
        person ? (
          <>
            <PersonLink person={person} /> <StatusBadge status={person.status} />
          </>
        ) : (
          <span className="muted">Nobody</span>
        ),
    },
    { title: "Made", cell: ({ createdAt }) => <Time at={createdAt} /> },
    { title: "By", cell: ({ createdBy }) => actorName(createdBy) },
    {
      title: "Access",
      cell: (token) =>
        token.revokedAt ? (
          <span className="badge">Revoked</span>
        ) : (
          <span className="actions">
            {!token.isActive && (
              <span
                className="badge warning"
                title="Its person has left since it was made, or has no access."
              >
                No longer works
              </span>
            )}
            <Button aria-label={`Revoke ${token.name}`} onClick={() => setDoomed(token)}>
              Revoke
            </Button>
          </span>
        ),
    },
  ];
  const make = (
    <Button tone="primary" icon={Plus} onClick={() => setMaking(true)}>
      New token
    </Button>
  );
  return (
    <Page
      title="Access"
      lead="A token signs a person in, or lets a program use the API. For single sign-on, add an OIDC source."
      actions={make}
    >
      <div className="card stack">
        <Loaded from={tokens}>
          {(rows) =>
            rows.length > 0 ? (
              <Table label="Tokens" columns={columns} rows={rows} keyOf={({ id }) => id} />
            ) : (
              <Empty icon={KeyRound} title="No tokens yet">
                <p>Make one for yourself first: a sign-in link works only once.</p>
              </Empty>
            )
          }
        </Loaded>
        <ShowMore of={tokens} />
      </div>
      {isMaking && <NewToken onClose={() => setMaking(false)} />}
      {doomed && <Revoke token={doomed} onClose={() => setDoomed(undefined)} />}
    </Page>
  );
}

function NewToken({ onClose }: { onClose(): void }): ReactNode {
  const [name, setName] = useState("");
  const [role, setRole] = useState("operator");
  const [person, setPerson] = useState("");
  const [clearance, setClearance] = useState(false);
  const make = useChange(
    (server) =>
      server.send<{ token: string }>("POST", "/tokens", {
        name,
        role,
        clearance,
        person: person || undefined,
      }),
    refreshAll,
  );
  if (make.data) {
    return (
      <Dialog key="made" title={`The token for ${name}`} onClose={onClose}>
        <CopyField label="Token" value={make.data.token} />
        <Notice tone="warning">Copy it now. It cannot be shown again.</Notice>
      </Dialog>
    );
  }
  return (
    <ChangeDialog
      title="New token"
      change={make}
      verb="Make the token"
      disabled={role === "member" && !person}
      onSubmit={make.mutate}
      onClose={onClose}
    >
      <TextField
        label="Who it is for"
        hint="The audit trail shows this name."
        required
        maxLength={100}
        value={name}
        onChange={setName}
      />
      <SelectField label="Role" options={ROLES} value={role} onChange={setRole} />
      <PersonField
        label="Stands for"
        hint="A member's token needs a person. It ends when they leave."
        onChange={setPerson}
      />
      <CheckField label="It may read sensitive values" checked={clearance} onChange={setClearance} />
    </ChangeDialog>
  );
}

function Revoke({ token, onClose }: { token: Token; onClose(): void }): ReactNode {
  const revoke = useChange(
    (server) => server.send("DELETE", `/tokens/${token.id}`),
    () => refreshAll().then(onClose),
  );
  return (
    <ChangeDialog
      title={`Revoke the token “${token.name}”?`}
      change={revoke}
      verb="Revoke it"
      tone="danger"
      onSubmit={revoke.mutate}
      onClose={onClose}
    >
      <p>It stops working at once, and whoever signed in with it is signed out.</p>
    </ChangeDialog>
  );
}
