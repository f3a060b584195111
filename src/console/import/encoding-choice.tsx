import type { ReactNode } from "react";
import { REDACTED } from "../../../mappings/fields.js";
import type { Sample } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { SelectField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";
import { Section } from "../ui/page.js";
import { Loaded } from "../ui/states.js";

const ENCODINGS: Record<string, string> = {
  "windows-1252": "Western European (Windows-1252)",
  "utf-8": "Unicode (UTF-8)",
  "windows-1250": "Central European (Windows-1250)",
  "windows-1251": "Cyrillic (Windows-1251)",
  "windows-1253": "Greek (Windows-1253)",
  "windows-1254": "Turkish (Windows-1254)",
  "windows-1255": "Hebrew (Windows-1255)",
  "windows-1256": "Arabic (Windows-1256)",
  "windows-1257": "Baltic (Windows-1257)",
  macintosh: "Western European (older Macs)",
  cp850: "Western European (DOS)",
  shift_jis: "Japanese (Shift JIS)",
  gb18030: "Simplified Chinese (GB 18030)",
  big5: "Traditional Chinese (Big5)",
  "euc-kr": "Korean (EUC-KR)",
  "utf-16le": "Unicode (UTF-16 LE)",
  "utf-16be": "Unicode (UTF-16 BE)",
};

interface EncodingChoiceProps {
  runId: string;
  encoding: string | undefined;
  onChange(encoding: string | undefined): void;
}

/** Only a reader can tell whether "Hélène" or "Hélčne" was meant, so each choice shows the file's own words. */
export function EncodingChoice({ runId, encoding = "", onChange }: EncodingChoiceProps): ReactNode {
  const isListed = Object.hasOwn(ENCODINGS, encoding);
  const preview = useApi<Sample>(`/runs/${runId}/sample`, { encoding }, { enabled: isListed });
  return (
    <Section title="Encoding">
      <div className="columns">
        <SelectField
          label="The file was saved as"
          hint="Excel's plain CSV is Windows-1252 in Western Europe and the Americas. File options takes any other."
          options={{ "": "Choose…", ...ENCODINGS }}
          value={isListed ? encoding : ""}
          onChange={(chosen) => onChange(chosen || undefined)}
        />
      </div>
      {isListed && <Loaded from={preview}>{(sample) => <Words sample={sample} />}</Loaded>}
    </Section>
  );
}

function Words({ sample: { columns, error } }: { sample: Sample }): ReactNode {
  if (error) return <Notice tone="warning">The file cannot be read in this encoding. Choose another.</Notice>;
  const shown = columns.filter(({ values }) => values.length > 0 && values[0] !== REDACTED);
  if (shown.length === 0) return <p className="muted">No word that can be shown depends on the encoding.</p>;
  return (
    <div className="stack close" role="status">
      <h3>Check that these are spelled rightly</h3>
      <dl className="facts">
        {shown.map(({ header, values }) => (
          <div key={header}>
            <dt>{header}</dt>
            <dd>{values.join("  ·  ")}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
