// Rosters and trees in a few characters. "A B>A C>B@west:on_leave#Buyer" is three people: A has no
// manager, B reports to A, and C reports to B, is in the SA "west", on leave, and a buyer.

export const BRANCH = "main";

export interface Row {
  id: string;
  manager?: string;
  sa?: string;
  /** Any word but active, on_leave, suspended and terminated is unreadable. */
  status?: string;
  title?: string;
}

const ROW = /^(?<id>[^>@:#]*)(>(?<manager>[^@:#]+))?(@(?<sa>[^:#]+))?(:(?<status>[^#]+))?(#(?<title>.+))?$/;

export function parseRows(text: string): Row[] {
  const words = text.split(/\s+/).filter(Boolean);
  return words.map((word) => ({ ...ROW.exec(word)?.groups }) as unknown as Row);
}

/** In a fixed order, and without what goes without saying. */
export function writeRows(rows: Row[]): string {
  const words = rows.map(({ id, manager, sa, status, title }) =>
    [
      id,
      manager && `>${manager}`,
      sa && sa !== BRANCH && `@${sa}`,
      status && status !== "active" && `:${status}`,
      title && `#${title}`,
    ]
      .filter(Boolean)
      .join(""),
  );
  return words.sort().join(" ");
}

export function toCsv(rows: Row[]): string {
  const lines = rows.map(({ id, manager, sa, status = "active", title }) =>
    [id, manager, sa, status, title].join(","),
  );
  return `${["id,manager,sa,status,title", ...lines].join("\n")}\n`;
}

/** "cycle A B": the code, and the worker ids in order. */
export function writeFinding({ code, workers }: { code: string; workers: string[] }): string {
  return [code, ...workers.toSorted()].join(" ");
}

/** A head and the people numbered 1 to `size`, who all report to the head. */
export function team(size: number, head = "A"): string {
  return [head, ...Array.from({ length: size }, (_, index) => `${index + 1}>${head}`)].join(" ");
}
