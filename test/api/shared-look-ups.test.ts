import fc from "fast-check";
import { expect, test } from "vitest";
import { sharingLookUps } from "../../src/api/shared-look-ups.js";

test("a shared look-up is of the right key and never older than the question, even after one fails", async () => {
  let saved = 0;
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.array(fc.constantFrom("a", "b"), { maxLength: 12 }),
    async (scheduler, keys) => {
      let clock = 0;
      const lookUp = sharingLookUps(async (key) => {
        const answer = await scheduler.schedule(Promise.resolve({ key, at: ++clock }));
        saved -= 1;
        if (answer.at % 3 === 0) throw answer;
        return answer;
      });
      async function ask(key: string) {
        await scheduler.schedule(Promise.resolve());
        const askedAt = ++clock;
        saved += 1;
        const answer = await lookUp(key).catch((failure) => failure);
        expect([answer.key, answer.at > askedAt]).toEqual([key, true]);
      }
      await scheduler.waitFor(Promise.all(keys.map(ask)));
    },
  );

  await fc.assert(property, { seed: 1 });

  expect(saved).toBeGreaterThan(0);
});
