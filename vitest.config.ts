import { defineConfig } from "vitest/config";

const PURE_TESTS = [
  "test/*.test.ts",
  "test/{verify,history,mappings,connectors}/**/*.test.ts",
  "test/fuzz/{files,huge-files,scim}.test.ts",
  "test/graph/spans.test.ts",
  "test/library/roster.test.ts",
  "test/deploy/compose.test.ts",
];

/** Files share their modules, which saves each some seconds. Those that replace a module cannot. */
const MOCKING_TESTS = [
  "test/connectors/drop/take-file.test.ts",
  "test/http/writes.test.ts",
  "test/pipeline/{arrival-order,excerpts,parts}.test.ts",
];

export const WITH_SERVICES = {
  globalSetup: "test/support/global-setup.ts",
  // No test may reach the user's own servers, even through a command that it runs.
  env: { DATABASE_URL: "", TEMPORAL_ADDRESS: "", ORGLINE_SECRET_KEY: "k".repeat(32) },
};

export default defineConfig({
  test: {
    // One more than the cores, because many tests wait for a timeout.
    maxWorkers: 3,
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    teardownTimeout: 60_000,
    projects: [
      { extends: true, test: { name: "pure", include: PURE_TESTS, exclude: MOCKING_TESTS } },
      {
        extends: true,
        test: {
          ...WITH_SERVICES,
          name: "services",
          include: ["test/**/*.test.ts"],
          exclude: [...PURE_TESTS, ...MOCKING_TESTS],
        },
      },
      { extends: true, test: { ...WITH_SERVICES, name: "mocking", include: MOCKING_TESTS, isolate: true } },
    ],
  },
});
