export const COLUMNS = [
  "Employee ID",
  "First Name",
  "Last Name",
  "Work Email",
  "Manager ID",
  "Job Title",
  "Job Code",
  "Department",
  "Cost Center",
  "Employment Type",
  "Location",
  "Status",
  "Hire Date",
  "Phone",
];

const GIVEN_NAMES = ["Amara", "Chloé", "Hana", "Jonas", "Lena", "Mateo", "Noor", "Priya", "Tomás", "Yusuf"];
const FAMILY_NAMES = [
  "Adeyemi",
  "Demir",
  "Duarte",
  "Haddad",
  "Kapoor",
  "Novak",
  "Okafor",
  "Sørensen",
  "Weber",
];
const TITLES = [
  "Account Executive",
  "Analyst",
  "Buyer",
  "Engineer",
  '"Manager, Operations"',
  "Payroll Clerk",
];
const DEPARTMENTS = ["Engineering", "Finance", "Marketing", "Operations", "People", "Sales", "Support"];
const LOCATIONS = ["Berlin", "Chicago", "Lagos", "Lisbon", "São Paulo", "Singapore"];
const TEAM_SIZE = 8;
/** Real rosters have faults, so one row in this many names a manager who does not exist. */
const FAULT_EVERY = 5000;

/** A linear congruential generator: the same seed gives the same roster on every machine. */
function seededRandom(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

export function generateRows(count: number): string[] {
  const random = seededRandom(1);
  const pick = (values: string[]): string => values[random(values.length)] as string;
  const idOf = (index: number): string => `E${String(index + 1).padStart(7, "0")}`;
  const twoDigits = (most: number): string => String(1 + random(most)).padStart(2, "0");

  return Array.from({ length: count }, (_, index) => {
    const isFaulty = index > count / 2 && index % FAULT_EVERY === 0;
    const manager = isFaulty ? count + index : Math.floor((index - 1) / TEAM_SIZE);
    return [
      idOf(index),
      pick(GIVEN_NAMES),
      pick(FAMILY_NAMES),
      `person${index + 1}@example.com`,
      index === 0 ? "" : idOf(manager),
      pick(TITLES),
      `J${100 + random(400)}`,
      pick(DEPARTMENTS),
      `CC${1000 + random(900)}`,
      pick(["Employee", "Employee", "Contractor"]),
      pick(LOCATIONS),
      random(40) === 0 ? "On leave" : "Active",
      `${2000 + random(25)}-${twoDigits(12)}-${twoDigits(28)}`,
      `555-${String(random(10_000)).padStart(4, "0")}`,
    ].join(",");
  });
}

export function shuffled(rows: string[], seed: number): string[] {
  const random = seededRandom(seed);
  return rows
    .map((row) => ({ row, rank: random(2 ** 31) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ row }) => row);
}

export function toCsv(rows: string[]): string {
  return `${[COLUMNS.join(","), ...rows].join("\n")}\n`;
}
