import { expect, test } from "vitest";
import { PHONE } from "../support/browser/tab.js";
import { filePages } from "./pages.js";

const { visit, tenant, home, forViewers, forOthers } = await filePages();

test.each([
  { look: "light, on a laptop", colorScheme: "light" },
  { look: "dark, on a phone", colorScheme: "dark", viewport: PHONE },
] as const)(
  "each page has an address, is accessible and shows no code: $look",
  async ({ look, ...options }) => {
    const tab = await visit(tenant, "", { role: "admin", ...options });

    for (const path of [...forViewers, ...forOthers]) {
      await tab.go(home + path);
      await tab.expectAccessible();
      expect(await tab.page.getByRole("alert").count(), path).toBe(0);
      expect(await tab.page.locator("main").innerText(), path).not.toMatch(
        /\b[a-z]+_[a-z\d]+\b|`|undefined|Not found/,
      );
    }
  },
);
