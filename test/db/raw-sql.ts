import type { TestTenant } from "../support/tenant.js";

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
