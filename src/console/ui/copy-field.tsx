import { Check, Copy } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "./button.js";
import { TextField } from "./fields.js";

/** Over plain HTTP a browser has no clipboard for us, so the text can also be selected. */
export function CopyField({ label, value }: { label: string; value: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  const copy = (): Promise<void> => navigator.clipboard.writeText(value).then(() => setCopied(true));
  return (
    <div className="copy-field">
      <TextField
        label={label}
        value={value}
        readOnly
        onChange={() => {}}
        onFocus={({ target }) => target.select()}
      />
      {navigator.clipboard && (
        <Button icon={isCopied ? Check : Copy} aria-label={`Copy: ${label}`} onClick={copy}>
          {isCopied ? "Copied" : "Copy"}
        </Button>
      )}
    </div>
  );
}
