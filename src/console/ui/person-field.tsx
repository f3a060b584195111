import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Card } from "../api/documents.js";
import { nameOf } from "../words/fields.js";
import { PersonSearch } from "./person-search.js";

interface PersonFieldProps {
  label: string;
  hint?: string;
  initial?: Card;
  /** Is given `source:id`, or a blank for nobody. */
  onChange(ref: string): void;
}

export function PersonField({ label, hint, initial, onChange }: PersonFieldProps): ReactNode {
  const [person, setPerson] = useState(initial);
  function choose(chosen?: Card): void {
    setPerson(chosen);
    onChange(chosen?.ref ?? "");
  }
  return (
    <div className="stack close">
      <PersonSearch label={label} onChoose={choose} />
      {person ? (
        <div className="chips">
          <button type="button" aria-pressed="true" title="Clear" onClick={() => choose()}>
            {nameOf(person)} ({person.workerId}) <X />
          </button>
        </div>
      ) : (
        hint && <p className="hint">{hint}</p>
      )}
    </div>
  );
}
