import type { App, Context } from "../../context.js";
import { addAccessRoutes } from "./access.js";
import { addAccountRoutes } from "./accounts.js";
import { addAuditRoutes } from "./audit.js";
import { addChartRoutes } from "./chart.js";
import { addEventRoutes } from "./events.js";
import { addGraphRoutes } from "./graph.js";
import { addMemberRoutes } from "./members.js";
import { addOverviewRoute } from "./overview.js";
import { addPersonRoutes } from "./person.js";
import { addQuarantineRoutes } from "./quarantine.js";
import { addReviewRoutes } from "./review.js";
import { addRoleHoldersRoute } from "./roles.js";
import { addRollupRoutes } from "./rollups.js";
import { addRunPartRoutes } from "./run-parts.js";
import { addRunRoutes } from "./runs.js";
import { addSetupRoutes } from "./setup.js";
import { addTeamRoutes } from "./teams.js";

export function addReadRoutes(app: App, context: Context): void {
  addOverviewRoute(app, context);
  addMemberRoutes(app, context);
  addChartRoutes(app, context);
  addPersonRoutes(app, context);
  addAccountRoutes(app, context);
  addRollupRoutes(app, context);
  addGraphRoutes(app, context);
  addTeamRoutes(app, context);
  addAccessRoutes(app, context);
  addRoleHoldersRoute(app, context);
  addEventRoutes(app, context);
  addRunRoutes(app, context);
  addRunPartRoutes(app, context);
  addQuarantineRoutes(app, context);
  addReviewRoutes(app, context);
  addSetupRoutes(app, context);
  addAuditRoutes(app, context);
}
