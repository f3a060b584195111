import type { ReactNode } from "react";
import { count } from "../words/numbers.js";

export interface Figure {
  label: string;
  value: number;
  /** Its colour, when it is not 0. */
  tone?: "good" | "warning" | "danger";
}

export function Figures({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <dl className="figures">
      {figures.map(({ label, value, tone }) => (
        <div key={label} className={value > 0 ? tone : undefined}>
          <dt>{label}</dt>
          <dd>{count(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
