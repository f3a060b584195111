import { describe, expect, it } from "vitest";
import { synced } from "./fixtures.js";

describe("100,000 people", () => {
  const chain = Array.from({ length: 100_000 }, (_, index) => ({ id: `${index + 1}`, manager: `${index}` }));
  const withTop = (manager: string) => [{ id: "1", manager }, ...chain.slice(1)].reverse();

  it("are published as one chain", () => {
    expect(synced(chain).verdict.tally.published).toBe(100_000);
  });

  it("wait on one finding", () => {
    const { verdict } = synced([{ id: "A" }, { id: "B", manager: "A" }, ...withTop("missing")]);

    expect(verdict.findings).toMatchObject([{ code: "manager_not_found", waiting: 99_999 }]);
  });

  it("form one loop, whose message stays short", () => {
    const [finding] = synced(chain, withTop("100000")).verdict.findings;

    expect(finding?.workers).toHaveLength(100_000);
    expect(finding?.message).toContain("and so on through 99,992 people back to 1.");
  });
});
