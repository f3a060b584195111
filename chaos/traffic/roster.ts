// Each file is the next edition of a tenant's roster. It changes everyone's title, turns a chain of managers
// round and adds a hire, so any mix of two editions shows.

export const HEAD = "1";
/** Whom an operator gives people to. */
export const DEPUTY = "2";
/** Whom newcomers report to. */
export const RECRUITER = "3";

const CHAIN = ["4", "5", "6", "7", "8"];

export interface Row {
  id: string;
  manager?: string;
  title?: string;
}

export function emailOf(id: string): string {
  return `${id.toLowerCase()}@example.com`;
}

export function rowsOfEdition(edition: number): Row[] {
  const chain = edition % 2 === 0 ? CHAIN : CHAIN.toReversed();
  const rows = [
    { id: HEAD },
    { id: DEPUTY, manager: HEAD },
    { id: RECRUITER, manager: HEAD },
    ...chain.map((id, index) => ({ id, manager: chain[index - 1] ?? DEPUTY })),
    ...Array.from({ length: edition }, (_, index) => ({ id: `F${index + 1}`, manager: RECRUITER })),
  ];
  return rows.map((row) => ({ ...row, title: `Edition ${edition}` }));
}

export function editionOf(title: string | null | undefined): number {
  return Number(title?.replace("Edition ", ""));
}

export function csvOf(rows: Row[]): string {
  const lines = rows.map(({ id, manager, title }) =>
    [id, `Person ${id}`, emailOf(id), title, manager && emailOf(manager)].join(),
  );
  return ["id,name,email,title,manager", ...lines, ""].join("\n");
}
