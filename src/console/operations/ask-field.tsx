import type { ReactNode } from "react";
import type { Account, Anchor, GraphRecord, List } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { SelectField, TextField } from "../ui/fields.js";
import { PersonField } from "../ui/person-field.js";
import type { Ask, Listed } from "./form.js";

interface AskFieldProps {
  ask: Ask;
  value: string;
  onChange(value: string): void;
}

export function AskField({ ask, value, onChange }: AskFieldProps): ReactNode {
  const { type, label, hint, isOptional, options = {} } = ask;
  const field = { label, hint, value, onChange, required: !isOptional };
  switch (type) {
    case "person":
      return <PersonField label={label} hint={hint} initial={ask.person} onChange={onChange} />;
    case "sa":
    case "anchor":
    case "role":
    case "project":
    case "org_unit":
    case "team":
      return <ListedField {...field} type={type} />;
    case "choice":
      return <SelectField {...field} options={options} />;
    case "number":
      return <TextField {...field} type="number" step="any" />;
    case "date":
      return <TextField {...field} type="date" />;
    case "count":
      return <TextField {...field} type="number" min={0} max={10_000_000} />;
    default:
      return <TextField {...field} />;
  }
}

type ListedProps = Omit<Parameters<typeof SelectField>[0], "options"> & { type: Listed };

const PATHS: Partial<Record<Listed, string>> = { sa: "/accounts", anchor: "/anchors" };

function ListedField({ type, ...field }: ListedProps): ReactNode {
  const listed = useApi<List<Account | Anchor | GraphRecord>>(PATHS[type] ?? `/graph/${type}`, {
    limit: 1000,
  });
  const ahead = useApi<List<GraphRecord>>(`/graph/${type}/ahead`, { limit: 1000 }, { enabled: !PATHS[type] });
  const options = [...(listed.data?.items ?? []), ...(ahead.data?.items ?? [])].map(
    (one): [string, string] =>
      "subject" in one
        ? [one.subject.ref, one.subject.name]
        : ["id" in one ? String(one.id) : one.name, one.name],
  );
  const distinct = options.filter(
    ([value], index) => options.findIndex(([other]) => other === value) === index,
  );
  const blank: [string, string] = ["", field.required ? "Choose one" : "None"];
  return <SelectField {...field} error={listed.error?.message} options={[blank, ...distinct]} />;
}
