import { defineKind, localPath, type SettingsOf } from "../kind.js";
import { webhookSecret } from "../records/secret.js";
import { rules } from "./rules.js";

const settings = {
  path: localPath.optional().describe("A file, or a folder whose newest file is taken."),
  ...rules,
  webhookSecret,
};

export type Settings = SettingsOf<typeof settings>;

export const csv = defineKind({
  label: "File",
  settings,
  check(given, refuse) {
    const first = Object.keys(rules).find((key) => key in given);
    if (first && !given.path) refuse(first, "is for a source that is fetched. Give its path too.");
  },
  delivery: "file",
  load: () => import("./connector.js"),
});
