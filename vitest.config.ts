import { defineConfig } from "vitest/config";

const PURE_TESTS = ["test/*.test.ts", "test/{verify,history,mappings,connectors}/**/*.test.ts"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    teardownTimeout: 60_000,
    projects: [
      { extends: true, test: { name: "pure", include: PURE_TESTS } },
      {
        extends: true,
        test: {
          name: "services",
          include: ["test/**/*.test.ts"],
          exclude: PURE_TESTS,
          globalSetup: "test/support/global-setup.ts",
          // No test may reach the user's own servers, even through a command that it runs.
          env: { DATABASE_URL: "", TEMPORAL_ADDRESS: "" },
        },
      },
    ],
  },
});
