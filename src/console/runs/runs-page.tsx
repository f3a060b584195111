import type { ReactNode } from "react";
import { Page } from "../ui/page.js";
import { RunTable } from "./run-table.js";

export function RunsPage(): ReactNode {
  return (
    <Page title="Runs" lead="Every import and sync, the latest first.">
      <div className="card stack">
        <RunTable />
      </div>
    </Page>
  );
}
