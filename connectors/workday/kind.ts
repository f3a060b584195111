import { text } from "../../src/platform/schema/parts.js";
import { address, checkSignIn, defineKind, type SettingsOf, secret } from "../kind.js";
import { tokenUrlOf } from "./urls.js";

const SIGN_INS = [
  ["username", "password"],
  ["clientId", "clientSecret", "refreshToken"],
];

const settings = {
  url: address.describe("The report's address, as Workday shows it, with any prompts."),
  username: text.optional(),
  password: secret.optional(),
  clientId: text.optional(),
  clientSecret: secret.optional(),
  refreshToken: secret.optional(),
  tokenUrl: address.optional().describe("Only where it does not follow from the url."),
  webhookSecret: secret.optional().describe("The password that Workday sends with a notification."),
};

export type Settings = SettingsOf<typeof settings>;

export const workday = defineKind({
  label: "Workday",
  settings,
  check(given, refuse) {
    if (!checkSignIn(given, SIGN_INS, refuse)) {
      refuse("url", "needs username and password, or clientId, clientSecret and refreshToken.");
    }
    if (given.refreshToken && URL.canParse(given.url) && !tokenUrlOf(given)) {
      refuse("url", "names no tenant after /customreport2/. Give the report's own address, or a tokenUrl.");
    }
  },
  delivery: "pages",
  preset: "workday",
  load: () => import("./connector.js"),
});
