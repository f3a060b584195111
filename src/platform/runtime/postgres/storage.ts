import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../errors.js";
import type { Home } from "../home.js";
import type { Notify } from "../protocol.js";
import { sweepAbandonedData } from "./abandoned-data.js";
import { type Account, canReach } from "./account.js";
import { adoptOutsideData, moveDataOutside } from "./outside-data.js";

/** Returns the private folder for the home's database: in the home, unless the account cannot get there. */
export function prepareStorage(home: Home, account: Account | undefined, notify: Notify): string {
  const isLink = lstatSync(home.postgres, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && !existsSync(home.postgres)) {
    throw new InputError(
      `${home.postgres} is a link to this home's database, and nothing is at its other end. ` +
        "Restore that folder, or delete the home to start empty.",
    );
  }

  if (isLink) adoptOutsideData(home);
  else mkdirSync(home.postgres, { recursive: true, mode: 0o700 });
  if (account && !isLink && !canReach(account, home.folder)) useSystemFolder(home, notify);

  const folder = realpathSync(home.postgres);
  if (account && statSync(folder).uid !== account.uid) {
    execFileSync("chown", ["-hR", `${account.uid}:${account.gid}`, folder]);
  }
  return folder;
}

function useSystemFolder(home: Home, notify: Notify): void {
  const folder = moveDataOutside(home);
  notify(
    `PostgreSQL cannot run as root, and its account cannot enter ${home.folder}, so its data is in ${folder}.`,
  );

  const abandoned = sweepAbandonedData();
  if (abandoned.length > 0) {
    notify(
      `Folders in ${dirname(folder)} whose home has been moved or deleted: ${abandoned.length}. ` +
        "The link named home in each says whose it was; delete those that you no longer need.",
    );
  }
}
