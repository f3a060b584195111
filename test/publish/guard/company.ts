// A made-up company, and its export as an HR system would write it.

import type { TestTenant } from "../../support/tenant.js";

export const HEADERS = {
  id: "Employee ID",
  name: "Full Name",
  email: "Work Email",
  manager: "Manager ID",
  title: "Job Title",
  department: "Department",
  location: "Location",
  status: "Status",
  hireDate: "Hire Date",
  terminationDate: "Termination Date",
};

export type Column = keyof typeof HEADERS;
export type Person = Record<Column, string>;

export const COLUMNS = Object.keys(HEADERS) as Column[];

const GIVEN =
  `Amara Bruno Chiara Dmitri Elif Farid Greta Hiro Ines Jonas Kavya Lars Maite Nuno Oksana Pavel Quinn
  Rania Sven Tomoko Uriel Vera Wanjiru Xavi Yara Zoltan Aoife Bilal Céline Dario Esther Femi Gustav Hana Idris
  Joana Kofi Leila Mateo Noor Otto Priya Rui Saskia Tariq Ulla Viktor`.split(/\s+/);
const FAMILY =
  `Abara Berglund Castell Dvořák Eriksen Fontaine Gallo Haddad Iwata Jansen Kowal Lindqvist Moreau Nakamura
  Okafor Petrov Quiroga Rossi Sandoval Tanaka Ulrich Varga Weber Xu Yilmaz Zeman Achterberg Brandt Cordeiro
  Duarte Engel Ferreira Grün Holm Ibarra Jovanović Keane Lombardi Mensah Novak Ortega Pires Reyes`.split(
    /\s+/,
  );
export const DEPARTMENTS = ["Finance", "Sales", "Support", "Research", "Logistics", "Legal"];
const TITLES = ["Analyst", "Buyer", "Engineer", "Planner", "Advisor", "Technician", "Coordinator"];
const SITES = ["Lyon", "Porto", "Gdańsk", "Turku"];

/** The first 2,021 have names of their own. Each manager has four reports. */
export function personOf(number: number, values: Partial<Person> = {}): Person {
  const name = `${GIVEN[(number * 17) % GIVEN.length]} ${FAMILY[(number * 11) % FAMILY.length]}`;
  return {
    id: idOf(number),
    name,
    email: emailOf(name),
    manager: number > 0 ? idOf((number - 1) >> 2) : "",
    title: TITLES[number % TITLES.length],
    department: DEPARTMENTS[((number + 3) >> 2) % DEPARTMENTS.length],
    location: SITES[number % SITES.length],
    status: "Active",
    hireDate: `20${10 + (number % 13)}-0${1 + (number % 9)}-${10 + (number % 19)}`,
    terminationDate: "",
    ...values,
  };
}

export const idOf = (number: number): string => `E${1000 + number}`;

export function emailOf(name: string): string {
  return `${name.normalize("NFD").replace(/\p{M}/gu, "").replace(" ", ".").toLowerCase()}@example.com`;
}

export function companyOf(size: number): Person[] {
  return Array.from({ length: size }, (_, number) => personOf(number));
}

export function fileOf(people: Partial<Person>[], columns: Column[] = COLUMNS): string[] {
  const rows = people.map((person) => columns.map((column) => person[column]).join());
  return [columns.map((column) => HEADERS[column]).join(), ...rows];
}

/** Ids of people who manage nobody, and are not in the last row. */
export function staffOf(people: Person[], count: number, skipped = 0): string[] {
  return people.slice(-1 - skipped - count, -1 - skipped).map(({ id }) => id);
}

export function changed(people: Person[], ids: string[], values: Partial<Person>): Person[] {
  return people.map((person) => (ids.includes(person.id) ? { ...person, ...values } : person));
}

export function without(people: Person[], ids: string[]): Person[] {
  return people.filter(({ id }) => !ids.includes(id));
}

export function sortedAlone(people: Person[], column: Column): Person[] {
  const cells = people.map((person) => person[column]).sort();
  return people.map((person, row) => ({ ...person, [column]: cells[row] }));
}

/** An incremental file that gives these people the same values. */
export function update(tenant: TestTenant, ids: string[], values: Partial<Person>, options = {}) {
  const rows = ids.map((id) => ({ id, ...values }));
  const file = fileOf(rows, ["id", ...(Object.keys(values) as Column[])]);
  return tenant.sync(file, { incremental: true, ...options });
}

/** "published", or the code that holds the run. */
export function verdictOf({ status, findings }: { status: string; findings: { code: string }[] }): string {
  return status === "held" ? findings[0].code : status;
}
