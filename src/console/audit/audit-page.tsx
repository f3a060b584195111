import { ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import type { AuditEntry } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { CheckField } from "../ui/fields.js";
import { Page } from "../ui/page.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import { useAddress } from "../ui/use-address.js";
import { AuditList } from "./audit-list.js";

export function AuditPage(): ReactNode {
  const [{ syncs }, change] = useAddress();
  const entries = usePages<AuditEntry>(
    "/audit",
    { only: syncs ? undefined : "decisions", limit: 50 },
    { keepsLast: true },
  );
  const choice = (
    <CheckField
      label="Also show syncs"
      checked={Boolean(syncs)}
      onChange={(on) => change({ syncs: on ? "yes" : "" })}
    />
  );
  return (
    <Page title="Audit" lead="Who decided what, and why. Nothing here can be changed." actions={choice}>
      <div className="card stack">
        <Loaded from={entries}>
          {(items) =>
            items.length > 0 ? (
              <AuditList entries={items} />
            ) : (
              <Empty icon={ScrollText} title="No decisions yet">
                <p>Each one is kept here, with who took it and their reason.</p>
              </Empty>
            )
          }
        </Loaded>
        <ShowMore of={entries} />
      </div>
    </Page>
  );
}
