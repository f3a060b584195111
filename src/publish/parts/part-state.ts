import { Persons } from "../../directory/persons/persons.js";
import { entriesOf, type Setup, type TenantState } from "../../quarantine/tenant-state.js";
import type { Part } from "./part.js";

export async function stateOfPart(setup: Setup, part: Part): Promise<TenantState> {
  const overrides = part.overrides.toSorted((a, b) => a.id - b.id);
  const entries = entriesOf(setup, { claims: [...part.claims], overrides }, await part.links());
  const stored = [...part.persons.values()];
  const persons = Persons.of(setup.tenantId, stored, entries.identities);
  return { ...setup, entries, persons, partIds: stored.map(({ id }) => id) };
}
