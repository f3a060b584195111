import type { Account, Anchor, Card, Customer } from "../api/documents.js";
import { form, type OperationForm } from "../operations/form.js";
import { nameOf } from "../words/fields.js";

export function createSa(parent: string): OperationForm {
  return form({
    verb: "Create an SA",
    title: "Create an SA",
    asks: {
      name: { type: "text", label: "Name" },
      parent: { type: "sa", label: "Parent", initial: parent },
      manager: { type: "person", label: "Manager", isOptional: true, hint: "If none, the parent's manager." },
      anchor: { type: "anchor", label: "Anchor", isOptional: true, hint: "If none, a new one is made." },
    },
    operation: ({ manager, anchor, ...rest }) => ({
      kind: "create_sa",
      ...rest,
      manager: manager || undefined,
      anchor: anchor || undefined,
    }),
  });
}

export function moveSa({ name }: Account): OperationForm {
  return form({
    verb: "Move",
    title: `Move ${name}`,
    asks: { parent: { type: "sa", label: "New parent" } },
    operation: ({ parent }) => ({ kind: "move_sa", name, parent }),
  });
}

export function changeManager(sa: string): OperationForm {
  return form({
    verb: "Change manager",
    title: `Change the manager of ${sa}`,
    asks: { worker: { type: "person", label: "New manager", hint: "A member who has no reports." } },
    operation: ({ worker }) => ({ kind: "change_manager", worker, sa }),
  });
}

export function addMember(sa: string): OperationForm {
  return form({
    verb: "Add member",
    title: `Add a member to ${sa}`,
    asks: {
      worker: { type: "person", label: "Person" },
      manager: { type: "person", label: "Manager", isOptional: true, hint: "If none, the SA's manager." },
    },
    operation: ({ worker, manager }) => ({ kind: "add_member", worker, sa, manager: manager || undefined }),
  });
}

/** The head has nobody to release anything to, and goes only by a change of manager. */
export function memberForms(member: Card, sa: string, isHead: boolean): OperationForm[] {
  const [name, worker] = [nameOf(member), member.ref];
  const addCustomer = form({
    verb: "Add customer",
    title: `Add a customer of ${name}`,
    asks: { name: { type: "text", label: "Customer" } },
    operation: (answers) => ({ kind: "add_customer", ...answers, owner: worker, sa }),
  });
  const always = [addCustomer, recordMetric(name, sa, { worker })];
  if (isHead) return always;
  return [
    form({
      verb: "Reassign",
      title: `Reassign ${name}`,
      asks: { manager: { type: "person", label: "New manager", hint: "Their whole team moves with them." } },
      operation: ({ manager }) => ({ kind: "reassign_member", worker, manager, sa }),
    }),
    form({
      verb: "Release team",
      title: `Release the team of ${name}`,
      operation: () => ({ kind: "release_team", worker, sa }),
    }),
    form({
      verb: "Release customers",
      title: `Release the customers of ${name}`,
      operation: () => ({ kind: "release_customers", worker, sa }),
    }),
    ...always,
    form({
      verb: "Remove",
      title: `Remove ${name} from ${sa}`,
      operation: () => ({ kind: "remove_member", worker, sa }),
    }),
  ];
}

export function customerForms({ name, sa }: Customer): OperationForm[] {
  return [
    form({
      verb: "Reassign",
      title: `Reassign ${name}`,
      asks: { owner: { type: "person", label: "New owner" } },
      operation: ({ owner }) => ({ kind: "reassign_customer", name, owner, sa }),
    }),
    recordMetric(name, sa, { customer: name }),
    form({
      verb: "Remove",
      title: `Remove ${name}`,
      operation: () => ({ kind: "remove_customer", name, sa }),
    }),
  ];
}

function recordMetric(of: string, sa: string, holder: { worker?: string; customer?: string }): OperationForm {
  const options = { add: "Add it to the total", set: "Replace the total" };
  return form({
    verb: "Record a metric",
    title: `Record a metric for ${of}`,
    role: "operator",
    asks: {
      name: { type: "text", label: "Metric", hint: "Such as visits or revenue." },
      value: { type: "number", label: "Value" },
      mode: { type: "choice", label: "How", options, initial: "add" },
    },
    operation: ({ name, value, mode }) => ({
      kind: "record_metrics",
      metrics: [{ ...holder, name, value: Number(value), mode: mode as keyof typeof options }],
      sa,
    }),
  });
}

export const ADD_ANCHOR = form({
  verb: "Add anchor",
  title: "Add an anchor",
  asks: {
    name: { type: "text", label: "Name" },
    parent: { type: "anchor", label: "Parent", isOptional: true, hint: "If none, the anchor of the branch." },
  },
  operation: ({ name, parent }) => ({ kind: "add_anchor", name, parent: parent || undefined }),
});

export const RECONCILE = form({
  verb: "Reconcile",
  title: "Make the anchors mirror the SAs",
  operation: () => ({ kind: "reconcile_anchors" }),
});

export function moveAnchor({ id, name }: Anchor): OperationForm {
  return form({
    verb: "Move",
    title: `Move the anchor ${name}`,
    asks: { parent: { type: "anchor", label: "New parent" } },
    operation: ({ parent }) => ({ kind: "move_anchor", anchor: String(id), parent }),
  });
}
