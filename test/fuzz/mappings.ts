import fc from "fast-check";
import { PRESET_NAMES } from "../../mappings/preset-registry.js";
import { HEADERS } from "./rosters.js";
import { oddText, withFaults } from "./values.js";

const word = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("0", "1", "a", " ", "@", "Sales", "*") },
  oddText,
);
const header = fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...HEADERS) }, oddText);

const step = fc.oneof(
  fc.constantFrom("lowercase", "uppercase"),
  fc
    .tuple(fc.constantFrom("stripPrefix", "stripSuffix", "prefix", "suffix", "default"), word)
    .map(([name, text]) => ({ [name]: text })),
  fc.record({ replace: word, with: word }),
  fc.record({ split: word, take: fc.constantFrom(1, 2, -1, 100) }),
  fc.record({ pad: fc.constantFrom(1, 5, 64) }),
);

const byField = (values: fc.Arbitrary<unknown>) =>
  fc.dictionary(fc.constantFrom("id", "name", "manager", "email", "department", "sa", "hireDate"), values, {
    maxKeys: 2,
  });

const KEYS = {
  preset: fc.constantFrom(...PRESET_NAMES),
  columns: byField(header),
  managerBy: fc.oneof(fc.constantFrom("id", "email", "name"), header),
  noManager: fc.array(word, { maxLength: 2 }),
  statuses: fc.dictionary(word, fc.constantFrom("active", "terminated"), { maxKeys: 2 }),
  transforms: byField(fc.array(step, { maxLength: 4 })),
  enumerations: byField(fc.dictionary(word, word, { minKeys: 1, maxKeys: 3 })),
  dateOrder: fc.constantFrom("dmy", "mdy", "ymd"),
  encoding: fc.oneof(
    fc.constantFrom("latin1", "utf-8", "UTF-16", "utf7", "hex", "base64", "_internal"),
    oddText,
  ),
  delimiter: fc.oneof(fc.constantFrom(",", "tab", " ", "é"), oddText),
  sheet: word,
  headerLine: fc.constantFrom(1, 2, 10_000),
  required: fc.subarray(["email", "title"]),
  root: word,
  extraRoots: fc.constantFrom("hold", "attach"),
  unresolved: fc.constantFrom("hold", "placeholder"),
};

export const mappings = withFaults(
  fc
    .subarray(Object.entries(KEYS), { maxLength: 3 })
    .chain((keys) => fc.record(Object.fromEntries(keys), { noNullPrototype: true })),
);
