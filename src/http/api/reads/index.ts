import type { App, Context } from "../../context.js";
import { addAuditRoutes } from "./audit.js";
import { addEventRoutes } from "./events.js";
import { addMemberRoutes } from "./members.js";
import { addPersonRoutes } from "./person.js";
import { addQuarantineRoutes } from "./quarantine.js";
import { addRunRoutes } from "./runs.js";
import { addSetupRoutes } from "./setup.js";
import { addTeamRoutes } from "./teams.js";

export function addReadRoutes(app: App, context: Context): void {
  addMemberRoutes(app, context);
  addPersonRoutes(app, context);
  addTeamRoutes(app, context);
  addEventRoutes(app, context);
  addRunRoutes(app, context);
  addQuarantineRoutes(app, context);
  addSetupRoutes(app, context);
  addAuditRoutes(app, context);
}
