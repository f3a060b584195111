import { adp } from "./adp/kind.js";
import { bamboohr } from "./bamboohr/kind.js";
import { csv } from "./drop/kind.js";
import { gusto } from "./gusto/kind.js";
import type { Kind } from "./kind.js";
import { oidc } from "./oidc/kind.js";
import { saml } from "./saml/kind.js";
import { scim } from "./scim/kind.js";
import { sftp } from "./sftp/kind.js";
import { workday } from "./workday/kind.js";

const ALL = { csv, sftp, scim, workday, bamboohr, gusto, adp, oidc, saml };

export type KindName = keyof typeof ALL;

export const KINDS: Record<KindName, Kind> = ALL;
