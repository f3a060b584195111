import { selectAll, type Transaction } from "../db/database.js";
import type { Writing } from "../directory/people.js";
import { type Persons, SYSTEM_PERSON } from "../directory/persons.js";
import type { Changes } from "../verify/changes.js";
import type { Account } from "../verify/directory.js";
import { createAccounts } from "./create.js";
import { loadMembers, writeMemberships } from "./memberships.js";

export interface StoredAccounts {
  branch: string;
  accounts: Map<string, Account>;
  accountIds: Map<string, number>;
}

interface AccountRow {
  id: number;
  name: string;
  parent: string | null;
  root: string | null;
  pastRoots: string[];
}

export async function loadAccounts(
  tx: Transaction,
  tenantId: number,
  persons: Persons,
): Promise<StoredAccounts> {
  const rows = await selectAll<AccountRow>(
    tx,
    `select account.id, account.name, parent.name as parent,
            nullif(account.sa_manager, system_person()) as root,
            array(
              select distinct person_id::text
              from membership_versions
              where sa_id = account.id and manager_id is null and recorded_to is null
                and person_id <> system_person()
            ) as "pastRoots"
     from accounts as account
     left join accounts as parent on parent.id = account.parent_id and parent.tenant_id = $1
     where account.tenant_id = $1`,
    [tenantId],
  );

  const stored: StoredAccounts = { branch: "", accounts: new Map(), accountIds: new Map() };
  const byId = new Map<number, Account>();
  for (const { id, name, parent, root, pastRoots } of rows) {
    const account: Account = {
      parent,
      root: root && persons.keyOf(root),
      pastRoots: new Set(pastRoots.map((personId) => persons.keyOf(personId))),
      members: new Map(),
    };
    if (parent === null) stored.branch = name;
    stored.accounts.set(name, account);
    stored.accountIds.set(name, id);
    byId.set(id, account);
  }
  await loadMembers(tx, byId, persons);
  return stored;
}

/** A new SA starts under the branch with its caretaker, and then changes like any other. */
export async function writeAccounts(
  changes: Changes,
  knownIds: Map<string, number>,
  writing: Writing,
): Promise<void> {
  const { tx, after, stamp } = writing;
  const names = changes.accounts.filter((name) => !knownIds.has(name)).sort();
  const parentId = knownIds.get(after.branch) as number;
  const createdIds = await createAccounts(tx, { names, parentId, managerId: SYSTEM_PERSON }, stamp);
  const accountIds = new Map([...knownIds, ...createdIds]);

  await writeMemberships(changes.memberships, accountIds, writing);
  if (changes.accounts.length > 0) await updateParentsAndRoots(changes.accounts, accountIds, writing);
}

async function updateParentsAndRoots(
  names: string[],
  accountIds: Map<string, number>,
  { tx, persons, after }: Writing,
): Promise<void> {
  const rows = names.map((name) => {
    const { parent, root } = after.accounts.get(name) as Account;
    return {
      id: accountIds.get(name),
      parent_id: parent === null ? null : accountIds.get(parent),
      sa_manager: root ? persons.idOf(root) : SYSTEM_PERSON,
    };
  });
  // An anchor follows its SA when that moves. One that drifted for another reason is left alone.
  await tx.query(
    `with wanted as (
       select * from json_to_recordset($1) as wanted (id integer, parent_id integer, sa_manager uuid)
     ),
     mirrored as (
       update anchors
       set parent_id = parent.anchor_id
       from wanted
       join accounts as account using (id)
       join accounts as parent on parent.id = wanted.parent_id
       where anchors.id = account.anchor_id and account.parent_id <> wanted.parent_id
     )
     update accounts
     set parent_id = coalesce(wanted.parent_id, accounts.parent_id), sa_manager = wanted.sa_manager
     from wanted
     where accounts.id = wanted.id`,
    [JSON.stringify(rows)],
  );
}
