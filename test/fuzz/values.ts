import fc from "fast-check";

// No value here is a URL, a host or a path: the server must never be sent anywhere by one.

export const ODD_DATES = [
  ...["0000-00-00", "0000-01-01", "0001-01-01", "1000-01-01", "1000-01-01T00:00+14:00", "1939-12-31"],
  ...["1940-01-01", "2079-12-31", "9999-12-31", "9999-12-31T23:59:59.999999999-14:00", "+275760-09-13"],
  ...["2026-02-30", "2024-02-29", "2026-03-29T02:30", "2026-12-31T23:59:60Z", "31/12/99", "03/04/2021"],
];

const ODD_WORDS = [
  ...["", " ", "\t", "\n", "\r\n", "\0", "a\0b", "\ud800", "x\udfff", "\ufeff", "\u202e", "\uffff", "\u0301"],
  ...["😀", "İ", "ß", "ﷺ", "٣", "__proto__", "constructor", "toString", "null", "true", "NaN", "Infinity"],
  ...["'", '"', "\\", "%", "_", "%00", "*", "(", "[", "{", "$1", "$&", ",", ";", "=1+1", "#REF!", "1.23E+11"],
  ...["0", "-1", "0.5", "1e309", "32768", "2147483647", "2147483648", "999999999999999", "9007199254740993"],
  ...["00000000-0000-0000-0000-000000000000", "manual", "system", "default", "r_0", "f_999999999"],
];

/** Too varied to be compressed, so that it does not fit in an entry of an index. */
function longText(length: number, first: number, span: number): string {
  let state = 1;
  return Array.from({ length }, () => {
    state = (state * 48_271) % 2_147_483_647;
    return String.fromCodePoint(first + (state % span));
  }).join("");
}

export const wideText = (length: number) => longText(length, 0x4e00, 20_000);

export const oddText = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...ODD_WORDS) },
  { weight: 3, arbitrary: fc.constantFrom(...ODD_DATES) },
  { weight: 2, arbitrary: fc.string({ unit: "binary", maxLength: 8 }) },
  { weight: 2, arbitrary: fc.constantFrom(...[200, 500, 1000].map(wideText), longText(5000, 97, 26)) },
);

/** What most often gets past a schema, and is then refused by PostgreSQL. */
export const sharpText = fc.constantFrom(
  "a\0b",
  "x\udfff",
  "2147483648",
  "99999999999999999999",
  "\\",
  "(",
  wideText(1000),
);

export const oddNumber = fc.constantFrom(
  ...[
    0,
    -1,
    1,
    0.5,
    1e-320,
    2 ** 15,
    2 ** 31 - 1,
    2 ** 31,
    -(2 ** 31) - 1,
    2 ** 53 - 1,
    2 ** 63,
    1e308,
    -1e308,
  ],
);

function nest(depth: number): unknown {
  return depth === 0 ? "x" : [nest(depth - 1)];
}

export const oddValue: fc.Arbitrary<unknown> = fc.oneof(
  { weight: 4, arbitrary: oddText },
  { weight: 2, arbitrary: oddNumber },
  {
    weight: 3,
    arbitrary: fc.constantFrom(null, true, false, [], {}, [null], [[]], nest(12), nest(200), { length: 1e9 }),
  },
  // An object that cannot be turned into text.
  fc.constantFrom({ toString: "x", valueOf: "x" }, [{ toString: "x" }]),
  fc.array(oddText, { maxLength: 3 }),
  fc.dictionary(oddText, oddText, { maxKeys: 2, noNullPrototype: true }),
);

/** Copies of a value with one part replaced, left out, doubled or added. */
function variantsOf(value: unknown, odd: unknown, key: string): (() => unknown)[] {
  const own = [() => odd];
  if (typeof value !== "object" || value === null) return own;
  const entries = Object.entries(value);
  const rebuild = (parts: [string, unknown][]) =>
    Array.isArray(value) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
  const inner = entries.flatMap(([name, part], index) => [
    () => rebuild(entries.toSpliced(index, 1)),
    ...variantsOf(part, odd, key).map((variant) => () => rebuild(entries.with(index, [name, variant()]))),
  ]);
  return [...inner, ...own, () => rebuild([...entries, [key, entries[0]?.[1] ?? odd]])];
}

/** JSON values of which some are as given, and the others have one fault. */
export function withFaults(values: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> {
  const faulty = fc.tuple(values, oddValue, oddText, fc.noBias(fc.nat())).map(([value, odd, key, choice]) => {
    const variants = variantsOf(value, odd, key);
    return variants[choice % variants.length]?.();
  });
  return fc.oneof(values, faulty);
}

/** Bytes with up to three stretches cut out or overwritten, by noise or by one of the tokens. */
export function damaged(originals: fc.Arbitrary<Buffer>, tokens: string[]): fc.Arbitrary<Buffer> {
  const splice = fc.record({
    at: fc.noBias(fc.nat()),
    cut: fc.constantFrom(0, 0, 0, 1, 1, 2, 8, 1e6),
    put: fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...tokens).map((token) => Buffer.from(token)),
    ),
  });
  return fc.tuple(originals, fc.array(splice, { maxLength: 3 })).map(([original, splices]) =>
    splices.reduce((bytes, { at, cut, put }) => {
      const start = at % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, start), put, bytes.subarray(start + cut)]);
    }, original),
  );
}

/** The first text in a value that PostgreSQL would refuse. */
export function unstorableIn(value: unknown): string | undefined {
  if (typeof value === "string") return /[\0\p{Cs}]/u.test(value) ? value : undefined;
  if (typeof value !== "object" || value === null) return undefined;
  return Object.entries(value).flat().map(unstorableIn).find(Boolean);
}
