import { text, wholeNumber } from "../../src/platform/schema/parts.js";
import { address, defineKind, type SettingsOf, secret } from "../kind.js";

const settings = {
  url: address.describe("https://api.gusto.com, or https://api.gusto-demo.com."),
  clientId: text,
  clientSecret: secret,
  refreshToken: secret.describe("The company's. Orgline uses it once, and keeps those that follow it."),
  pageSize: wholeNumber(1, 100).optional().describe("How many to ask for at once. The default is 100."),
  webhookSecret: secret
    .optional()
    .describe("The verification token of a subscription that was verified elsewhere."),
};

export type Settings = SettingsOf<typeof settings>;

export const gusto = defineKind({
  label: "Gusto",
  settings,
  delivery: "pages",
  preset: "gusto",
  load: () => import("./connector.js"),
});
