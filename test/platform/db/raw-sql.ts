import type { TestTenant } from "../../support/tenant.js";

const VERSIONED = ["person_versions", "manages_versions", "membership_versions"] as const;

type VersionedTable = (typeof VERSIONED)[number];

/** Statements that change a tenant's branch SA behind Orgline's back. People are named by worker id. */
export class RawSql {
  constructor(readonly tenant: TestTenant) {}

  person = (id: string | null): string =>
    id ? `(select id from persons where tenant_id = ${this.tenant.id} and worker_id = '${id}')` : "null";

  account = (name = this.tenant.name): string =>
    `(select id from accounts where tenant_id = ${this.tenant.id} and name = '${name}')`;

  join = (id: string, manager: string | null, from = "now()", to = "null"): string => `
    insert into membership_versions (
      tenant_id, sa_id, person_id, manager_id, home, suspended,
      captured_at, recorded_from, valid_from, valid_to
    )
    values (
      ${this.tenant.id}, ${this.account()}, ${this.person(id)}, ${this.person(manager)}, true, false,
      now(), now(), ${from}, ${to}
    )`;

  link = (id: string, manager: string, from = "now()", to = "null"): string => `
    insert into manages_versions (
      tenant_id, person_id, manager_id, captured_at, recorded_from, valid_from, valid_to
    )
    values (${this.tenant.id}, ${this.person(id)}, ${this.person(manager)}, now(), now(), ${from}, ${to})`;

  leave = (id: string): string => this.#end("membership_versions", "sa_id, home, suspended,", id);

  move = (id: string, manager: string | null): string => `${this.leave(id)}; ${this.join(id, manager)}`;

  relink = (id: string, manager: string): string =>
    `${this.#end("manages_versions", "", id)}; ${this.link(id, manager)}`;

  appoint = (id: string): string =>
    `update accounts set sa_manager = ${this.person(id)} where id = ${this.account()}`;

  /** Stops believing a person's versions, for all of valid time. */
  retract = (table: VersionedTable, id: string): string => `
    update ${table}
    set recorded_to = now()
    where person_id = ${this.person(id)} and recorded_to is null`;

  /** Supersedes a person's versions by copies in which some columns have other SQL values. */
  correct = (table: VersionedTable, id: string, changes: Record<string, string>): string => `
    with superseded as (${this.retract(table, id)} returning *)
    ${recordCopies(table, "superseded", changes)}`;

  /** Believes again just what was believed at an earlier moment. */
  revertTo(moment: string): string {
    const ofTenant = `tenant_id = ${this.tenant.id}`;
    const statements = VERSIONED.map((table) => {
      const believedThen = `(
        select * from ${table}
        where ${ofTenant} and tstzrange(recorded_from, recorded_to) @> '${moment}'::timestamptz
      )`;
      return `
        update ${table} set recorded_to = now() where ${ofTenant} and recorded_to is null;
        ${recordCopies(table, believedThen)}`;
    });
    return statements.join(";");
  }

  /** Leaves only what is believed now. */
  eraseSuperseded(): string {
    const superseded = `tenant_id = ${this.tenant.id} and recorded_to is not null`;
    return VERSIONED.map((table) => `delete from ${table} where ${superseded}`).join(";");
  }

  #end(table: string, ownColumns: string, id: string): string {
    const kept = `${ownColumns} tenant_id, person_id, manager_id, captured_at, valid_from`;
    return `
      with superseded as (
        update ${table}
        set recorded_to = now()
        where person_id = ${this.person(id)} and recorded_to is null and valid_to is null
        returning *
      )
      insert into ${table} (${kept}, valid_to, recorded_from)
      select ${kept}, now(), now() from superseded`;
  }
}

function recordCopies(table: VersionedTable, rows: string, changes: Record<string, string> = {}): string {
  const columns = Object.entries({ recorded_from: "now()", recorded_to: "null", ...changes });
  const pairs = columns.map(([column, value]) => `'${column}', ${value}`).join(", ");
  return `
    insert into ${table}
    select copied.*
    from ${rows} as original,
         jsonb_populate_record(null::${table}, to_jsonb(original) || jsonb_build_object(${pairs})) as copied`;
}
