import type { ReactNode } from "react";
import { pageAddress } from "../addresses.js";
import type { GraphRecord, List } from "../api/documents.js";
import { useApi, usePages } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { OpenReviewButton } from "../reviews/forms.js";
import { useMe } from "../session/session.js";
import { Notice } from "../ui/notice.js";
import { Page, Section } from "../ui/page.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { TimeControl } from "../ui/time-control.js";
import { useAddress } from "../ui/use-address.js";
import { useTimes } from "../ui/use-times.js";
import { DatedAhead } from "./dated-ahead.js";
import { addRecord, dayAhead } from "./forms.js";
import { EditButton, Facts, NodeLink, Period, RecordLine } from "./record-parts.js";

/** A role or a project, with its people. */
export function EntityPage(): ReactNode {
  const [{ type: given, code = "none" }] = useAddress();
  const [type, link] =
    given === "role" ? (["role", "role_assignment"] as const) : (["project", "project_membership"] as const);
  const { times } = useTimes();
  const { timeZone } = useMe().tenant;
  const found = useApi<List<GraphRecord>>(`/graph/${type}`, { subject: code, ...times });
  const ahead = useApi<List<GraphRecord>>(
    `/graph/${type}/ahead`,
    { subject: code, ...times },
    { enabled: found.data?.items.length === 0 },
  );
  const links = usePages<GraphRecord>(`/graph/${link}`, { object: code, limit: 25, ...times });
  const present = found.data?.items[0];
  const record = present ?? ahead.data?.items[0];
  const name = record?.subject.name ?? code;

  return (
    <Page
      title={name}
      lead={`The ${type} ${code}`}
      back={{ href: pageAddress("/structure", { show: type }), label: "Structure" }}
      actions={present && type === "role" && <OpenReviewButton of={{ role: code }} name={name} />}
    >
      <TimeControl />
      <Loaded from={found.data && !present ? ahead : found}>
        {() =>
          record ? (
            <div className="person-columns">
              <Section
                title="People"
                aside={
                  <OperationButton
                    form={addRecord(link, "Add a person", `Add a person to ${name}`, {
                      object: code,
                      from: dayAhead(record, timeZone),
                    })}
                  />
                }
              >
                <Loaded from={links}>
                  {(items) =>
                    items.length === 0 ? (
                      <p className="muted">{present ? "Nobody." : "It has not started."}</p>
                    ) : (
                      <ul className="people rows">
                        {items.map((one) => (
                          <RecordLine key={one.subject.ref} record={one}>
                            <NodeLink node={one.subject} />
                          </RecordLine>
                        ))}
                      </ul>
                    )
                  }
                </Loaded>
                <ShowMore of={links} />
                <DatedAhead type={link} filter={{ object: code }} />
              </Section>
              <Section title="Details" aside={present && <EditButton record={record} />}>
                {present && <Facts record={present} />}
                {present && <Period record={present} />}
                <DatedAhead type={type} filter={{ subject: code }} />
              </Section>
            </div>
          ) : (
            <Notice title={`There is no such ${type} at this time`} />
          )
        }
      </Loaded>
    </Page>
  );
}
