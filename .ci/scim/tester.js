import { join } from "node:path";
import { run } from "./python.js";

export async function runTester({ baseUrl, token }, bin) {
  const env = { ...process.env, SCIM_URL: baseUrl, SCIM_TOKEN: token };
  return JSON.parse((await run(join(bin, "python"), [".ci/scim/tester.py"], { env })).stdout);
}
