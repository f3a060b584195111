import type { Card, Operation, Role } from "../api/documents.js";

/** What is chosen from a list that the server gives. */
export type Listed = "sa" | "anchor" | "role" | "project" | "org_unit" | "team";

/** One thing that a form asks for. Every answer is text, and a blank one is none. */
export interface Ask {
  type: "text" | "number" | "count" | "date" | "person" | "choice" | Listed;
  label: string;
  hint?: string;
  isOptional?: boolean;
  initial?: string;
  /** Whom `initial` names. */
  person?: Card;
  /** Of a choice. */
  options?: Record<string, string>;
}

export interface OperationForm {
  /** Of the button that opens it, and of the one that carries it out. */
  verb: string;
  title: string;
  /** The default is an admin. */
  role?: Role;
  asks: Record<string, Ask>;
  operation(answers: Record<string, string>): Operation;
}

type Typed<Key extends string> = Omit<OperationForm, "asks" | "operation"> & {
  asks?: Record<Key, Ask>;
  operation(answers: Record<Key, string>): Operation;
};

export function form<Key extends string = never>(typed: Typed<Key>): OperationForm {
  return { asks: {}, ...typed };
}

const YES_NO = { yes: "Yes", no: "No" };

export function yesOrNo(label: string, isYes: boolean): Ask {
  return { type: "choice", label, options: YES_NO, initial: isYes ? "yes" : "no" };
}
