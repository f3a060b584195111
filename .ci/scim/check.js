#!/usr/bin/env node
// Checks the SCIM endpoint of one real server with outside suites, each in a tenant of its own.
// The argument is the folder that holds Microsoft's and Okta's suites.
import { existsSync } from "node:fs";
import { withDeviations } from "./deviations.js";
import { replayMicrosoft } from "./microsoft.js";
import { replayOkta } from "./okta.js";
import { pullFromServer } from "./pull.js";
import { withServer } from "./server.js";
import { runTester } from "./tester.js";

const [folder] = process.argv.slice(2);
const suites = { "scim2-tester": runTester, "scim2-server": pullFromServer };
if (folder && existsSync(folder)) {
  suites.microsoft = (endpoint) => replayMicrosoft(endpoint, folder);
  suites.okta = (endpoint) => replayOkta(endpoint, folder);
} else {
  console.log(`Microsoft's and Okta's SCIM suites were not run: ${folder ?? "their folder"} is missing.`);
}

let passed = 0;
let failed = 0;
await withServer(async (endpointOf) => {
  for (const [suite, run] of Object.entries(suites)) {
    const results = await run(endpointOf(suite)).catch((error) => [
      { name: "the suite", failures: [error.message] },
    ]);
    const cases = withDeviations(suite, results);
    const bad = cases.filter(({ failures }) => failures.length > 0);
    const deviating = cases.filter(({ deviates }) => deviates).length;
    for (const { name, failures } of bad) console.log(`FAIL ${suite}, ${name}: ${failures.join("; ")}`);
    console.log(
      `${suite}: ${cases.length - bad.length} passed (${deviating} as deviations), ${bad.length} failed`,
    );
    passed += cases.length - bad.length;
    failed += bad.length;
  }
});
console.log(`cases: ${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
