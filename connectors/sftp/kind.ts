import { address, defineKind } from "../kind.js";

export const sftp = defineKind({ label: "SFTP", settings: { url: address }, delivery: "file" });
