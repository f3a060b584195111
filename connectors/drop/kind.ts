import { defineKind, localPath, type SettingsOf } from "../kind.js";
import { webhookSecret } from "../records/secret.js";

const settings = { path: localPath.optional(), webhookSecret };

export type Settings = SettingsOf<typeof settings>;

export const csv = defineKind({
  label: "File",
  settings,
  delivery: "file",
  load: () => import("./connector.js"),
});
