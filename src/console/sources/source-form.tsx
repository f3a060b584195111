import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { sourceAddress } from "../addresses.js";
import { ApiError } from "../api/client.js";
import type { KindForm, KindSetting } from "../api/documents.js";
import { refreshAll, useOverview } from "../api/hooks.js";
import { useChange } from "../api/use-change.js";
import { Button } from "../ui/button.js";
import { CheckField, SelectField } from "../ui/fields.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { toast } from "../ui/toasts.js";
import { SettingField } from "./setting-field.js";
import { SourceNameField } from "./source-name-field.js";
import { TIMINGS, timingName } from "./words.js";

/** A source file. Keys that the form does not show go back as they came. */
export type Config = Record<string, unknown>;

interface SourceFormProps {
  /** Of a source that is there already. */
  name?: string;
  form: KindForm;
  allowsPaths: boolean;
  stored: Config;
}

/** Optional settings that most sources of their kind have all the same. */
const USUAL = ["url", "path", "token", "username", "password", "hostKey", "console"];

export function SourceForm({ name: knownName, form, allowsPaths, stored }: SourceFormProps): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState(knownName ?? "");
  const [config, setConfig] = useState(stored);
  const sources = useOverview().data?.sources;
  const save = useChange(
    (server) =>
      server.completeRun(
        sourceAddress(name),
        { config, reason: `${knownName ? "Edited" : "Added"} in the console` },
        "PUT",
      ),
    async () => {
      await refreshAll();
      navigate(sourceAddress(name));
      toast(`Saved ${name}.`);
    },
  );
  const isTaken = !knownName && !save.isPending && sources?.some((source) => source.name === name);
  const set = (key: string, value: unknown): void => setConfig((before) => ({ ...before, [key]: value }));

  if (stored.path && !allowsPaths) {
    return (
      <Notice title="This source reads files on the server">
        Only whoever runs the server can change it.
      </Notice>
    );
  }
  const faults = save.error instanceof ApiError ? save.error.fields : [];
  const faultOf = (key: string): string | undefined =>
    faults.find(({ field }) => field.split(".")[1] === key)?.detail.replace(/^(?=[a-z])/, "This ");
  const settings = form.settings.filter(({ type }) => type !== "path" || allowsPaths);
  const isUsual = ({ key, required }: KindSetting): boolean =>
    required || USUAL.includes(key) || (key === "clientSecret" && form.kind === "oidc");
  const others = settings.filter((setting) => !isUsual(setting));
  const fieldOf = (setting: KindSetting): ReactNode => (
    <SettingField
      key={setting.key}
      setting={setting}
      stored={stored[setting.key]}
      error={faultOf(setting.key)}
      onChange={(value) => set(setting.key, value)}
    />
  );
  const isShownAtFields =
    faults.length > 0 && faults.every(({ field }) => settings.some(({ key }) => field.split(".")[1] === key));

  return (
    <form
      className="card stack source-form"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isTaken) save.mutate();
      }}
    >
      {!knownName && (
        <SourceNameField
          value={name}
          error={isTaken ? "There is a source of this name already." : undefined}
          onChange={setName}
        />
      )}
      {settings.filter(isUsual).map(fieldOf)}
      {form.isFetched && Boolean(config.url ?? config.path) && (
        <Schedule value={config.schedule as Timings} onChange={(value) => set("schedule", value)} />
      )}
      {config.mode !== "paused" && (
        <CheckField
          label="Only preview its runs, and publish nothing"
          checked={config.mode === "dry_run"}
          onChange={(on) => set("mode", on ? "dry_run" : undefined)}
        />
      )}
      <details className="divided" open={others.some(({ key }) => faultOf(key)) || undefined}>
        <summary>More settings</summary>
        <div className="stack">{others.map(fieldOf)}</div>
      </details>
      {isShownAtFields ? (
        <Notice tone="danger">Correct the settings that are marked above.</Notice>
      ) : (
        <ErrorNotice error={save.error} title="The source was not saved" />
      )}
      <div className="actions">
        <Button type="submit" tone="primary" isBusy={save.isPending}>
          {knownName ? "Save" : "Add the source"}
        </Button>
      </div>
    </form>
  );
}

type Timings = { full?: string; incremental?: string } | undefined;

function Schedule({ value = {}, onChange }: { value: Timings; onChange(value: Timings): void }): ReactNode {
  function fieldOf(key: "full" | "incremental", label: string): ReactNode {
    const timing = value[key] ?? "";
    const choose = (chosen: string): void => {
      const next = { ...value, [key]: chosen || undefined };
      onChange(next.full || next.incremental ? next : undefined);
    };
    return (
      <SelectField
        label={label}
        options={{ ...TIMINGS, [timing]: timingName(timing) }}
        value={timing}
        onChange={choose}
      />
    );
  }
  return (
    <div className="columns narrow">
      {fieldOf("full", "Sync everyone")}
      {fieldOf("incremental", "Fetch changes in between")}
    </div>
  );
}
