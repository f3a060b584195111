import { rmSync } from "node:fs";
import { homeAt } from "./home.js";
import { outsideFolderOf } from "./postgres/outside-data.js";
import { bringDown } from "./services.js";
import { readSettings } from "./settings.js";

/** Stops what `orgline up` left running there, and deletes the home with any data kept outside it. */
export async function removeHome(home: string): Promise<void> {
  await bringDown(readSettings({ ORGLINE_HOME: home }));
  const outsideFolder = outsideFolderOf(homeAt(home));
  if (outsideFolder) rmSync(outsideFolder, { recursive: true, force: true });
  rmSync(home, { recursive: true, force: true });
}
