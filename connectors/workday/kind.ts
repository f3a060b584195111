import { address, defineKind } from "../kind.js";

export const workday = defineKind({ label: "Workday", settings: { url: address }, delivery: "pages" });
