import type { ReactNode } from "react";
import type { List, RoleConfig, RoleRule } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { useMay, useMe } from "../session/session.js";
import { Figures } from "../ui/figures.js";
import { Notice } from "../ui/notice.js";
import { Page, Section } from "../ui/page.js";
import { Loaded } from "../ui/states.js";
import { count } from "../words/numbers.js";
import * as forms from "./forms.js";

export function RolesPage(): ReactNode {
  const counted = useApi<{ holders: Record<string, number> }>("/role-holders");
  const holders = Object.entries(counted.data?.holders ?? {});
  const actions = holders.length > 0 && (
    <>
      <OperationButton form={forms.LINK_ROLES} />
      <OperationButton form={forms.PLACE_REPS} />
    </>
  );
  return (
    <Page title="Roles" lead="Who may report to whom, by their roles." actions={actions}>
      <Loaded from={counted}>
        {() =>
          holders.length > 0 ? (
            <Figures figures={holders.map(([role, value]) => ({ label: forms.roleName(role), value }))} />
          ) : (
            <Notice title="Nobody has one of these roles, so no rule applies">
              To use them, choose the column for Role when you import a file.
            </Notice>
          )
        }
      </Loaded>
      <div className="person-columns">
        <Rules />
        <Limits />
      </div>
    </Page>
  );
}

function Limits(): ReactNode {
  const found = useApi<RoleConfig>(`/organizations/${encodeURIComponent(useMe().tenant.name)}/role-config`);
  const change = found.data && <OperationButton form={forms.changeConfig(found.data)} isInRow />;
  const factsOf = (config: RoleConfig): string[][] => [
    ...Object.entries(config.roles_enabled).map(([role, isOn]) => [
      forms.roleName(role),
      isOn ? "In use" : "Off",
    ]),
    ...Object.entries(forms.LIMIT_NAMES).map(([key, label]) => {
      const limit = config[key as keyof typeof forms.LIMIT_NAMES];
      return [label, limit === null ? "No limit" : count(limit)];
    }),
  ];
  return (
    <Section title="Roles and limits" aside={change}>
      <Loaded from={found}>
        {(config) => (
          <ul className="people">
            {factsOf(config).map(([label, value]) => (
              <li key={label}>
                <div>{label}</div>
                <strong>{value}</strong>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

function Rules(): ReactNode {
  const rules = useApi<List<RoleRule>>("/admin/role-hierarchy/config");
  return (
    <Section title="Rules">
      <Loaded from={rules}>
        {({ items }) => (
          <>
            <RuleList rules={items.filter((rule) => rule.is_enabled || rule.organization_id)} />
            <details>
              <summary>Other pairs of roles</summary>
              <RuleList rules={items.filter((rule) => !rule.is_enabled && !rule.organization_id)} />
            </details>
          </>
        )}
      </Loaded>
    </Section>
  );
}

function RuleList({ rules }: { rules: RoleRule[] }): ReactNode {
  const mayChangeGlobal = useMay("installation");
  return (
    <ul className="people rows">
      {rules.map((rule) => (
        <li key={rule.id} className="person-line">
          <div>
            <strong>{forms.ruleName(rule)}</strong>
            <span className="muted">
              {rule.organization_id ? "This organisation's rule" : "The global rule"}
            </span>
          </div>
          {rule.is_enabled && rule.requires_approval && <span className="badge info">Needs approval</span>}
          <span className={rule.is_enabled ? "badge good" : "badge"}>{rule.is_enabled ? "On" : "Off"}</span>
          {rule.organization_id && <OperationButton form={forms.resetRule(rule)} isInRow />}
          <OperationButton form={forms.changeRule(rule, mayChangeGlobal)} isInRow />
        </li>
      ))}
    </ul>
  );
}
