import type { App, Context } from "../../context.js";
import { addOverrideRoutes } from "./overrides.js";
import { addPeopleRoutes } from "./people.js";
import { addQuarantineRoutes } from "./quarantine.js";
import { addSettingRoutes } from "./settings.js";
import { addSourceRoutes } from "./sources.js";
import { addSyncRoutes } from "./syncs.js";
import { addUploadRoutes } from "./uploads.js";

/** Every write is a run, received and executed as the command line's are. */
export function addWriteRoutes(app: App, context: Context): void {
  addSourceRoutes(app, context);
  addUploadRoutes(app, context);
  addSyncRoutes(app, context);
  addQuarantineRoutes(app, context);
  addPeopleRoutes(app, context);
  addOverrideRoutes(app, context);
  addSettingRoutes(app, context);
}
