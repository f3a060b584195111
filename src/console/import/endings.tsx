import { type ReactNode, useState } from "react";
import type { Reading } from "../api/documents.js";
import { Button } from "../ui/button.js";
import { SelectField } from "../ui/fields.js";
import { ENDING_NAMES } from "../words/fields.js";
import type { ReadingProps } from "./columns.js";

const IGNORE = "ignore";
const MEANINGS = { ...ENDING_NAMES, [IGNORE]: "Nothing about employment" };

/** Further columns that end or lock employment, and those that only look as if they did. */
export function Endings({ sample, layout, reading, onChange }: ReadingProps): ReactNode {
  const [chosen, setChosen] = useState("");
  const [newMeaning, setNewMeaning] = useState("terminated");
  const ignored = reading.ignore ?? sample.kept?.ignore ?? [];
  const endings = Object.entries({ ...(layout ? layout.endings : sample.kept?.endings), ...reading.endings });
  const meanings = new Map([
    ...endings.map(([header, kind]) => [header, kind ?? IGNORE] as const),
    ...ignored.map((header) => [header, IGNORE] as const),
  ]);
  const fieldHeaders = Object.values({ ...sample.kept?.columns, ...reading.columns });
  const free = (layout?.unread ?? sample.columns.map(({ header }) => header)).filter(
    (one) => !meanings.has(one) && !fieldHeaders.includes(one),
  );
  const header = free.includes(chosen) ? chosen : (free[0] ?? "");

  function choose(column: string, meaning: string): void {
    const others = ignored.filter((one) => one !== column);
    const kind = meaning === IGNORE ? null : meaning;
    onChange({
      ...reading,
      endings: { ...reading.endings, [column]: kind } as Reading["endings"],
      ignore: kind ? others : [...others, column],
    });
  }
  return (
    <div className="stack close">
      {meanings.size > 0 && (
        <div className="columns">
          {[...meanings].map(([column, meaning]) => (
            <SelectField
              key={column}
              label={`What “${column}” says`}
              options={MEANINGS}
              value={meaning}
              onChange={(next) => choose(column, next)}
            />
          ))}
        </div>
      )}
      {free.length > 0 && (
        <div className="inline-form">
          <SelectField
            label="Another column that may end or lock employment"
            options={free.map((one): [string, string] => [one, one])}
            value={header}
            onChange={setChosen}
          />
          <SelectField label="What it says" options={MEANINGS} value={newMeaning} onChange={setNewMeaning} />
          <Button onClick={() => choose(header, newMeaning)}>Add the column</Button>
        </div>
      )}
    </div>
  );
}
