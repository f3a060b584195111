import { join } from "node:path";
import { run, withPackage } from "./python.js";

export function runTester({ baseUrl, token }) {
  return withPackage("scim2-tester[httpx2]==0.6.5", async (bin) => {
    const env = { ...process.env, SCIM_URL: baseUrl, SCIM_TOKEN: token };
    return JSON.parse((await run(join(bin, "python"), [".ci/scim/tester.py"], { env })).stdout);
  });
}
