import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../src/platform/errors.js";
import { MAX_BYTES, tooLarge } from "../file/limits.js";
import { proveWhole } from "./checksum.js";
import { type Entry, isUntouched } from "./disk.js";
import { type Drop, type Listing, listDrop } from "./listing.js";
import { chooseFile, isMarked, type Mark } from "./order.js";
import { sha256Of } from "./read-file.js";
import { DEFAULT_PATTERN, DEFAULT_QUIET_SECONDS } from "./rules.js";

/** What a fetch knows of those before it. */
export interface Past {
  taken?: Mark;
  lastSeen?: Mark;
  /** The files that this fetch is not to take again. */
  done: Mark[];
  /** The files that have been seen to stand still. */
  settled: Entry[];
}

export interface Choice {
  file: Entry;
  listing: Listing;
  checksumFile?: Entry;
  /** Where the checksum file vouches for it. */
  sha256?: string;
}

/** Ends a fetch with no file, and with no failure. */
export class NothingNew extends Error {}

/** How many quiet times a file that keeps changing is watched for. */
const PATIENCE = 12;

/** Gives the newest file once it is whole. Its times prove nothing, for they may be from another clock. */
export async function awaitFile(drop: Drop, past: Past, signal?: AbortSignal): Promise<Choice> {
  const { checksum, quietSeconds = DEFAULT_QUIET_SECONDS } = drop.rules;
  let before: Choice | undefined;
  for (let waits = 0; ; waits += 1) {
    const choice = await choose(drop, past);
    const { file, checksumFile } = choice;
    const isQuiet = isUntouched(file, before?.file) && isUntouched(checksumFile, before?.checksumFile);
    if (!checksumFile && checksum !== "required") {
      if (isQuiet || past.settled.some((one) => isUntouched(file, one))) return choice;
    } else if (isQuiet || waits === 0) {
      const proof = await proveWhole(drop.disk, file, checksumFile);
      if (typeof proof === "string") return { ...choice, sha256: proof };
      if (isQuiet) throw proof;
    }
    if (waits === PATIENCE) {
      const place = drop.disk.placeOf(file.path);
      throw new NothingNew(`${place} is still being written. Sync again when it is complete.`);
    }
    before = choice;
    await sleep(quietSeconds * 1000, undefined, { signal });
  }
}

async function choose(drop: Drop, { taken, lastSeen, done }: Past): Promise<Choice> {
  const { disk, path, rules } = drop;
  const listing = await listDrop(drop);
  const file = chooseFile(listing.rosters, taken, lastSeen);
  // Many feeds clear a file away once it has been synced, so a schedule may well find none.
  if (listing.rosters.length === 0) {
    const message =
      `${disk.placeOf(path)} has no file that matches ${rules.pattern ?? DEFAULT_PATTERN}. ` +
      "Put a roster there, or correct the source's pattern.";
    throw lastSeen ? new NothingNew(message) : new InputError(message);
  }
  if (!file) {
    throw new NothingNew(
      `What is at ${disk.placeOf(path)} is older than the ${taken?.file.name} that was synced. ` +
        "Export the roster again. To go back to an older file, name it in `orgline sync FILE --source NAME`.",
    );
  }
  if (file.size > MAX_BYTES) throw tooLarge(disk.placeOf(file.path));
  for (const mark of done.filter((one) => isMarked(file, one))) {
    if (isUntouched(file, mark.file) || (await sha256Of(disk, file)) === mark.sha256) {
      throw new NothingNew(`${disk.placeOf(file.path)} has been read before. A sync by hand reads it again.`);
    }
  }
  return { file, listing, checksumFile: listing.checksumFileOf(file) };
}
