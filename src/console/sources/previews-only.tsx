import type { ReactNode } from "react";
import { Link } from "wouter";
import { sourceAddress } from "../addresses.js";
import { useOverview } from "../api/hooks.js";
import { CheckField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";

/** Whether every run of the source is a dry one. Undefined until that is known. */
export function usePreviewsOnly(source: string): boolean | undefined {
  return useOverview().data?.sources.some(({ name, mode }) => name === source && mode === "dry_run");
}

export function PreviewsOnly({ source }: { source: string }): ReactNode {
  return (
    <Notice tone="warning" title="This source only previews its runs">
      Nothing of it can be published until an admin turns that off in the settings of{" "}
      <Link href={sourceAddress(source)}>{source}</Link>.
    </Notice>
  );
}

/** Between a preview and a real run, where the source leaves a choice. */
export function PreviewChoice({
  source,
  ...choice
}: {
  source: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactNode {
  if (usePreviewsOnly(source)) return <PreviewsOnly source={source} />;
  return <CheckField label="Only show what it would change" {...choice} />;
}
