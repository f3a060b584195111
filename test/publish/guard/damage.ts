// Nights in the life of a company, ways in which its export breaks, and a measure of the harm that is
// independent of the guard's.

import type { ExportedMember } from "../../../src/directory/people/members.js";
import {
  COLUMNS,
  type Column,
  companyOf,
  DEPARTMENTS,
  emailOf,
  fileOf,
  HEADERS,
  type Person,
  personOf,
  sortedAlone,
} from "./company.js";

/** Seeded, so that a failure can be repeated. */
export class Dice {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffle<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.below(2 ** 30) }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}

const MARRIED_NAMES = ["Whitlock", "Amsel", "Baptiste", "Crespo", "Delacroix", "Oyelaran"];

const isEmployed = ({ status }: Person): boolean => status !== "Terminated";

/** One to three changes of each usual kind, to up to an eighth of the people. */
export function ordinaryNight(people: Person[], dice: Dice, firstFreeNumber: number): Person[] {
  const next = people.map((person) => ({ ...person }));
  const managers = new Set(next.map(({ manager }) => manager));
  const leads = next.filter(({ id }) => managers.has(id));
  const staff = dice.shuffle(next.filter((one) => isEmployed(one) && !managers.has(one.id)));
  const some = (): Person[] => staff.splice(0, dice.below(1 + Math.min(3, Math.floor(people.length / 30))));
  const teamOf = ({ id, department }: Person) => ({ manager: id, department });

  for (const mover of [...some(), ...staff.splice(0, 1)]) Object.assign(mover, teamOf(dice.pick(leads)));
  for (const leaver of some()) Object.assign(leaver, { status: "Terminated", terminationDate: "2025-04-30" });
  for (const promoted of some()) promoted.title = `Senior ${promoted.title}`;
  for (const parent of some()) parent.status = parent.status === "Active" ? "On leave" : "Active";
  for (const spouse of staff.splice(0, 1)) {
    const names = MARRIED_NAMES.map((surname) => `${spouse.name.split(" ")[0]} ${surname}`);
    spouse.name = dice.pick(names.filter((name) => !next.some((other) => other.name === name)));
    spouse.email = emailOf(spouse.name);
  }
  const dropped = new Set([...some(), ...next.filter((one) => !isEmployed(one) && dice.below(4) === 0)]);
  const hires = Array.from({ length: dice.below(4) }, (_, index) =>
    personOf(firstFreeNumber + index, { ...teamOf(dice.pick(leads)), hireDate: "2025-04-01" }),
  );
  return [...next.filter((one) => !dropped.has(one)), ...hires];
}

export interface Company {
  /** Exports from before the source was first synced, with more and more turnover since. */
  past: Person[][];
  /** What is published. */
  people: Person[];
  firstFreeNumber: number;
}

export function companyWithPast(size: number, dice: Dice): Company {
  const past = [companyOf(size)];
  for (let night = 0; night < 14; night += 1) past.unshift(ordinaryNight(past[0], dice, size + 4 * night));
  const order = dice.pick<Column>(["id", "name", "department"]);
  const [people, ...earlier] = past.map((one) => one.toSorted((a, b) => a[order].localeCompare(b[order])));
  return { people, past: earlier.slice(2), firstFreeNumber: size + 100 };
}

export interface Damaged {
  file: string[];
  /** The people as a reader with no defences would take them from the file. */
  readAs: Person[];
}

const FRAGILE: Column[] = ["id", "name", "email", "manager", "manager", "status"];
const asFile = (readAs: Person[]): Damaged => ({ readAs, file: fileOf(readAs) });
const withColumn = (people: Person[], column: Column, cellOf: (row: number) => string): Person[] =>
  people.map((person, row) => ({ ...person, [column]: cellOf(row) }));

/** A second column for the same field, which comes first and has other rows' values. */
function doubled(people: Person[], dice: Dice): Damaged {
  const column = dice.pick(FRAGILE);
  const others = dice.shuffle(people.map((person) => person[column]));
  const file = fileOf(people).map((line, row) => `${row === 0 ? HEADERS[column] : others[row - 1]},${line}`);
  return { file, readAs: withColumn(people, column, (row) => others[row]) };
}

export const DAMAGE: Record<string, (people: Person[], dice: Dice, company: Company) => Damaged> = {
  "a column sorted alone": (people, dice) => asFile(sortedAlone(people, dice.pick(FRAGILE))),
  "a column shifted from some row on": (people, dice) => {
    const [column, from] = [dice.pick(FRAGILE), dice.below(people.length * 0.8)];
    const by = dice.pick([-5, -3, -1, 1, 2, 3, 8]);
    return asFile(withColumn(people, column, (row) => people[row < from ? row : row + by]?.[column] ?? ""));
  },
  "cells shifted sideways": (people, dice) => {
    const [lost, from] = [dice.below(4), dice.below(people.length * 0.8)];
    const shifted = (person: Person) =>
      Object.fromEntries(
        COLUMNS.map((column, at) => [column, person[COLUMNS[at < lost ? at : at + 1]] ?? ""]),
      );
    return asFile(people.map((person, row) => (row < from ? person : (shifted(person) as Person))));
  },
  "a column blanked": (people, dice) => {
    const from = dice.pick([0, dice.below(people.length * 0.8)]);
    const column = dice.pick(FRAGILE);
    return asFile(withColumn(people, column, (row) => (row < from ? people[row][column] : "")));
  },
  "a column filled down": (people, dice) => {
    const column = dice.pick(FRAGILE);
    const cell = dice.pick(people)[column];
    return asFile(withColumn(people, column, () => cell));
  },
  "a column renamed": (people, dice) => {
    const column = dice.pick(FRAGILE);
    const [header, ...rows] = fileOf(people);
    const renamed = header.replace(HEADERS[column], dice.pick(["Column7", "Ref", "Custom 2"]));
    return { file: [renamed, ...rows], readAs: withColumn(people, column, () => "") };
  },
  "a column doubled": doubled,
  "the file cut": (people, dice) => asFile(people.slice(0, 1 + dice.below(people.length * 0.85))),
  "a department left out": (people, dice) => {
    const lost = dice.shuffle(DEPARTMENTS).slice(0, 1 + dice.below(3));
    return asFile(people.filter(({ department }) => !lost.includes(department)));
  },
  "last month's file": (_, dice, { past }) => asFile(dice.pick(past)),
};

/** The share of the people whose identity, manager or access would differ from what is published. */
export function harmOf(published: Person[], readAs: Person[]): number {
  const byId = new Map(readAs.map((person) => [person.id, person]));
  const concerned = published.filter((old) => {
    const next = byId.get(old.id);
    return isEmployed(old) || (next && isEmployed(next) && next.terminationDate === "");
  });
  const harmed = concerned.filter((old) => {
    const next = byId.get(old.id);
    if (!next || !isEmployed(old) || !isEmployed(next)) return true;
    return (["name", "email", "manager"] as const).some(
      (column) => old[column] && old[column] !== next[column],
    );
  });
  return harmed.length / concerned.length;
}

/** Those whose published access, name, email or manager is neither last night's nor tonight's true one. */
export function findWronged(members: ExportedMember[], lastNight: Person[], tonight: Person[]): string[] {
  const active = members.filter(({ status }) => status !== "suspended");
  const published = new Map(
    active.map((one) => [one.workerId, [one.name, one.email, one.managerWorkerId ?? ""]]),
  );
  const truths = [lastNight, tonight].map(
    (people) => new Map(people.filter(isEmployed).map((one) => [one.id, [one.name, one.email, one.manager]])),
  );
  // A true hire has no last good value to keep.
  const strangers = [...published.keys()].filter((id) => !truths[1].has(id));
  const ids = new Set([...strangers, ...lastNight.map(({ id }) => id)]);
  const isTrue = (id: string, field: number): boolean =>
    truths.some((truth) => truth.get(id)?.[field] === published.get(id)?.[field]);
  return [...ids].filter((id) => ![0, 1, 2].every((field) => isTrue(id, field)));
}
