import type { ReactNode } from "react";
import type { GraphRecord, List } from "../api/documents.js";
import { useApi, usePages } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { OpenReviewButton } from "../reviews/forms.js";
import { Notice } from "../ui/notice.js";
import { Page, Section } from "../ui/page.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { useAddress } from "../ui/use-address.js";
import { editRecord, setRecord } from "./forms.js";
import { Facts, NodeLink, RecordLine } from "./record-parts.js";

/** A role or a project, with its people. */
export function EntityPage(): ReactNode {
  const [{ type: given, code = "none" }] = useAddress();
  const [type, link] =
    given === "role" ? (["role", "role_assignment"] as const) : (["project", "project_membership"] as const);
  const found = useApi<List<GraphRecord>>(`/graph/${type}`, { subject: code });
  const links = usePages<GraphRecord>(`/graph/${link}`, { object: code, limit: 25 });
  const record = found.data?.items[0];
  const name = record?.subject.name ?? code;

  return (
    <Page
      title={name}
      lead={`The ${type} ${code}`}
      back={{ href: `/structure?show=${type}`, label: "Structure" }}
      actions={record && type === "role" && <OpenReviewButton of={{ role: code }} name={name} />}
    >
      <Loaded from={found}>
        {() =>
          record ? (
            <div className="person-columns">
              <Section
                title="People"
                aside={
                  <OperationButton
                    form={setRecord(link, "Add a person", `Add a person to ${name}`, { object: code })}
                  />
                }
              >
                <Loaded from={links}>
                  {(items) =>
                    items.length === 0 ? (
                      <p className="muted">Nobody.</p>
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
              </Section>
              <Section title="Details" aside={<OperationButton form={editRecord(record)} />}>
                <Facts record={record} />
              </Section>
            </div>
          ) : (
            <Notice title={`There is no such ${type} now`} />
          )
        }
      </Loaded>
    </Page>
  );
}
