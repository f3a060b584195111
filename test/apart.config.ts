import { defineConfig } from "vitest/config";
import { WITH_SERVICES } from "../vitest.config.js";

/** What both suites leave out: installing the package, and recording a release. */
export default defineConfig({
  test: { ...WITH_SERVICES, include: ["test/**/*.apart.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
});
