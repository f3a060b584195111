import { type ComponentProps, type ReactNode, useId } from "react";

interface FieldProps {
  label: string;
  /** For a control whose place already says what it is. Screen readers are still told. */
  hidesLabel?: boolean;
  hint?: string;
  error?: string;
}

interface Valued extends FieldProps {
  value: string;
  onChange(value: string): void;
}

type Own<Tag extends "input" | "textarea" | "select"> = Valued & Omit<ComponentProps<Tag>, keyof Valued>;

type Ties = Pick<ComponentProps<"input">, "id" | "aria-describedby" | "aria-invalid">;

function Field({
  label,
  hidesLabel,
  hint,
  error,
  children,
}: FieldProps & { children(ties: Ties): ReactNode }): ReactNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="field">
      <label htmlFor={id} className={hidesLabel ? "unseen" : undefined}>
        {label}
      </label>
      {children({ id, "aria-describedby": note ? `${id}-note` : undefined, "aria-invalid": Boolean(error) })}
      {note && (
        <p id={`${id}-note`} className={error ? "field-error" : "hint"}>
          {note}
        </p>
      )}
    </div>
  );
}

export function TextField({ label, hidesLabel, hint, error, onChange, ...input }: Own<"input">): ReactNode {
  return (
    <Field {...{ label, hidesLabel, hint, error }}>
      {(ties) => <input {...ties} {...input} onChange={({ target }) => onChange(target.value)} />}
    </Field>
  );
}

export function TextArea({ label, hidesLabel, hint, error, onChange, ...area }: Own<"textarea">): ReactNode {
  return (
    <Field {...{ label, hidesLabel, hint, error }}>
      {(ties) => <textarea rows={2} {...ties} {...area} onChange={({ target }) => onChange(target.value)} />}
    </Field>
  );
}

interface SelectProps extends Own<"select"> {
  /** Each value with its label. Give users' text as a list, because an object puts numbers first. */
  options: Record<string, string> | [value: string, label: string][];
}

export function SelectField({
  label,
  hidesLabel,
  hint,
  error,
  options,
  onChange,
  ...select
}: SelectProps): ReactNode {
  return (
    <Field {...{ label, hidesLabel, hint, error }}>
      {(ties) => (
        <select {...ties} {...select} onChange={({ target }) => onChange(target.value)}>
          {(Array.isArray(options) ? options : Object.entries(options)).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckProps {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function CheckField({ label, checked, onChange }: CheckProps): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}

export function ReasonField(props: Pick<Valued, "value" | "onChange">): ReactNode {
  return (
    <TextField
      label="Reason"
      hint="It is kept in the audit trail, with your name."
      required
      pattern=".*\S.*"
      maxLength={2000}
      {...props}
    />
  );
}
