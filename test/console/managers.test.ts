import { test } from "vitest";
import { fileConsole } from "./set-up.js";

const { api, visit } = await fileConsole();

test("a source's page names its further manager columns, and a finding shows both references of a row", async () => {
  const tenant = await api.tenant();
  const { findings } = await tenant.sync([
    "id,name,Manager ID,Manager First Name,Manager Last Name",
    "1,Hana Novak,,,",
    "2,Omar Said,1,Hana,Novak",
    "3,Pia Aho,1,Omar,Said",
  ]);

  const tab = await visit(tenant, "/sources/hr");
  await tab.sees("“Manager First Name” with “Manager Last Name”");
  await tab.sees("This source");

  const queue = await visit(tenant, `/quarantine/${findings[0]?.id}`);
  await queue.sees("Or “Omar Said”?");
  await queue.sees("An admin can choose which columns name the manager");
});
