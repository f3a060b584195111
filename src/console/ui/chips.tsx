import type { ReactNode } from "react";

interface ChipsProps<Value> {
  options: [value: Value, label: ReactNode][];
  value: Value;
  onChange(value: Value): void;
}

/** A few views of one thing, of which one is shown. */
export function Chips<Value extends string | undefined>({
  options,
  value,
  onChange,
}: ChipsProps<Value>): ReactNode {
  return (
    <div className="chips">
      {options.map(([one, label]) => (
        <button key={one ?? ""} type="button" aria-pressed={one === value} onClick={() => onChange(one)}>
          {label}
        </button>
      ))}
    </div>
  );
}
