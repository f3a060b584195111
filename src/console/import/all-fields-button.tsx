import type { ReactNode } from "react";
import { Button } from "../ui/button.js";

export function AllFieldsButton({
  isOn,
  onChange,
}: {
  isOn: boolean;
  onChange(isOn: boolean): void;
}): ReactNode {
  return (
    <div>
      <Button aria-expanded={isOn} onClick={() => onChange(!isOn)}>
        {isOn ? "Show fewer fields" : "Show all fields"}
      </Button>
    </div>
  );
}
