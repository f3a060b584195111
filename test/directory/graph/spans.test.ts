import fc from "fast-check";
import { expect, test } from "vitest";
import { pathOf } from "../../../src/directory/graph/fed/org-units.js";
import { findLoops } from "../../../src/directory/graph/loops.js";
import { editSpans, patching, type StatedSpan } from "../../../src/directory/graph/spans.js";
import { covers } from "../../../src/platform/time/instant.js";

const DAYS = 12;
const value = fc.option(fc.nat(2));
const edits = fc.array(
  fc.record({
    from: fc.nat(DAYS - 1),
    length: fc.integer({ min: 1, max: DAYS }),
    patch: fc.option(fc.record({ a: value, b: value }, { requiredKeys: [] })),
  }),
  { maxLength: 8 },
);

test("after any edits, the spans say for each day what editing that day alone would, and never overlap", () => {
  const property = fc.property(edits, (all) => {
    let spans: StatedSpan[] = [];
    const days = new Array(2 * DAYS).fill(undefined);
    for (const { from, length, patch } of all) {
      const edit = patch ? patching({ ...patch }) : () => undefined;
      const period = { from, to: from + length };
      const { superseded, added } = editSpans(spans, period, edit);
      spans = [...spans.filter((span) => !superseded.includes(span)), ...added];
      for (let day = from; day < period.to; day += 1) days[day] = edit(days[day]);
      expect(editSpans(spans, period, edit)).toEqual({ superseded: [], added: [] });
    }
    const held = days.map((_, day) =>
      spans.filter((span) => covers(span, day)).map(({ attributes }) => attributes),
    );
    expect(held).toEqual(days.map((one) => (one ? [one.attributes] : [])));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test("the loops of any nesting are just the sets of nodes that reach each other", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 10 }), (edges) => {
    const nodes = [0, 1, 2, 3, 4, 5, 6];
    const reaches = nodes.map((from) => nodes.map((to) => edges.some(([a, b]) => a === from && b === to)));
    for (const by of nodes)
      for (const from of nodes)
        for (const to of nodes) reaches[from][to] ||= reaches[from][by] && reaches[by][to];
    const expected = new Set(
      nodes.map((one) => nodes.filter((other) => reaches[one][other] && reaches[other][one]).join()),
    );
    expected.delete("");

    const parents = new Map(
      nodes.map((node) => [
        String(node),
        edges.filter(([child]) => child === node).map(([, parent]) => String(parent)),
      ]),
    );

    expect(findLoops(parents).map(String)).toEqual([...expected]);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test.each([
  ["Sales", ["Sales"]],
  ["Sales / EMEA/UK", ["Sales", "Sales / EMEA", "Sales / EMEA/UK"]],
  ["/Sales > EMEA", ["/Sales", "/Sales > EMEA"]],
])("the path %s makes nested units", (path, codes) => {
  expect(pathOf(path).map(({ code }) => code)).toEqual(codes);
});
