import { type Row, writeRows } from "../support/notation.js";
import { rowsInForce } from "./candidates.js";
import { judge } from "./judge.js";
import { chain, emptyWorld, hasAccess, type ManualClaim, type Seat, seatOf, type World } from "./world.js";

export interface Sync {
  rows: Row[];
  incremental: boolean;
  extraRoots: World["extraRoots"];
}

/** What Orgline should have published after each sync and decision. */
export class Model {
  world = emptyWorld();

  /** Gives those who would lose access, and changes nothing, if that is too many to go unapproved. */
  sync({ rows, incremental, extraRoots }: Sync, isApproved = false): string[] | undefined {
    const listed = structuredClone(this.world.rows);
    if (!incremental) for (const id of Object.keys(listed)) listed[id] = [];
    for (const { id } of rows) {
      const own = rows.filter((row) => row.id === id);
      listed[id] = [...new Map(own.map((row) => [writeRows([row]), row])).values()];
    }
    const next = judge({ ...this.world, rows: listed, extraRoots });

    const { people, seats } = this.world.published;
    const having = Object.keys(people).filter((id) => hasAccess(people[id]));
    const losing = having.filter((id) => !hasAccess(next.published.people[id]));
    const hitsMembers = seats.some(({ id, home }) => home && losing.includes(id));
    if (!isApproved && hitsMembers && losing.length > 5 && losing.length > having.length / 5)
      return losing.sort();
    this.world = next;
    return undefined;
  }

  setManager(id: string, manager: string): void {
    this.#claim([this.#link("manager", id, manager)]);
  }

  makeRoot(id: string, sa: string): void {
    this.#claim([this.#link("root", id, sa)]);
  }

  pickRow(row: Row): void {
    const against = writeRows(this.world.rows[row.id] ?? []);
    this.#claim([{ kind: "row", id: row.id, value: writeRows([row]), against }]);
  }

  /** Those who hang from the leaver, by way of leavers only, go to the nearest person above who is still here. */
  release(leaver: string, sa: string): void {
    const { published } = this.world;
    const above = (seat: Seat) => chain(seat, ({ manager }) => seatOf(published, sa, manager)).slice(1);
    const heir = above(seatOf(published, sa, leaver) as Seat).find(({ home }) => home) as Seat;
    const reports = published.seats.filter((seat) => {
      const firstStop = seat.sa === sa && above(seat).find(({ id, home }) => home || id === leaver);
      return seat.home && firstStop && firstStop.id === leaver;
    });
    this.#claim(reports.map(({ id }) => this.#link("manager", id, heir.id)));
  }

  withdraw(kind: ManualClaim["kind"], id: string): void {
    const manual = this.world.manual.filter((claim) => claim.kind !== kind || claim.id !== id);
    this.world = judge({ ...this.world, manual });
  }

  #link(kind: ManualClaim["kind"], id: string, value: string): ManualClaim {
    const rows = rowsInForce(this.world, id);
    return { kind, id, value, against: rows[0]?.manager ?? "" };
  }

  #claim(added: ManualClaim[]): void {
    const replaces = (claim: ManualClaim, old: ManualClaim) =>
      (claim.id === old.id && claim.kind !== "row" && old.kind !== "row") ||
      (claim.kind === "root" && old.kind === "root" && claim.value === old.value);
    const kept = this.world.manual.filter((old) => !added.some((claim) => replaces(claim, old)));
    this.world = judge({ ...this.world, manual: [...kept, ...added] });
  }
}
