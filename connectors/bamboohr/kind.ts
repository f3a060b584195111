import { address, defineKind } from "../kind.js";

export const bamboohr = defineKind({ label: "BambooHR", settings: { url: address }, delivery: "pages" });
