// Puts audit rows into words. Some were written by modules, even ones long removed, so nothing here
// may assume that a row's kind is known or that its changes have the usual shape.

import { ENGLISH } from "~/languages/i18n";
import { LANGUAGE_NAMES } from "~/languages/names";
import { runtime } from "~/platform/runtime/context";
import type { auditEvent } from "~db/schema";
import { AUDIT_KINDS } from "../audit-kinds";
import { plainChanges } from "../nested-changes";
import { byField, FIELD_NAMES } from "../person";
import { describeRoles } from "../roles";

const FIELD_LABELS: Record<string, string> = {
  ...byField(FIELD_NAMES, (_name, { label }) => label),
  invited: "Invited",
  mustChangePassword: "Temporary password",
  devices: "Devices",
  rows: "Rows",
  backupMadeAt: "Backup made",
  keptSessions: "Sessions and links kept",
};

const lookUp = <Value>(table: Record<string, Value>, key: string) =>
  Object.hasOwn(table, key) ? table[key] : undefined;

function describeValue(field: string, value: unknown, i18n = ENGLISH): string {
  if (field === "language" && typeof value === "string")
    return lookUp(LANGUAGE_NAMES, value) ?? value;
  if (Array.isArray(value)) {
    const items = value.map((item) => describeValue("", item));
    return field === "roles" ? describeRoles(items) : items.join(", ") || "none";
  }
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "object" && value
    ? JSON.stringify(value)
    : String(value ?? i18n.t("none"));
}

const FIELD_ORDER = Object.keys(FIELD_LABELS);

/** Our own fields come first, in the order of the forms. */
const rankOf = (field: string) => FIELD_ORDER.indexOf(field) + 1 || FIELD_ORDER.length + 1;

/** With `inParts`, a change to an object or a list of rows is said value by value, and not as JSON. */
export function describeChanges(
  changes: Record<string, unknown>,
  { inParts = false, i18n = ENGLISH } = {},
): string[] {
  const given: Record<string, unknown> =
    typeof changes === "object" ? (changes ?? {}) : { value: changes };
  return Object.keys(given)
    .sort((a, b) => rankOf(a) - rankOf(b))
    .flatMap((field) => {
      const change = given[field];
      const isChange = change instanceof Object && ("to" in change || "from" in change);
      const { from, to }: { from?: unknown; to?: unknown } = isChange ? change : { to: change };
      const label = i18n.t(lookUp(FIELD_LABELS, field) ?? field);
      const parts = inParts ? plainChanges(label, from, to) : [{ path: label, from, to }];
      const inWords = (value: unknown) => describeValue(field, value, i18n);
      return parts.map(({ path, from, to }) =>
        from === undefined
          ? `${path}: ${inWords(to)}`
          : i18n.t("{field} from {old} to {new}", {
              field: path,
              old: inWords(from),
              new: inWords(to),
            }),
      );
    });
}

/** A module's name for a kind of row, or else the kind itself. */
export function kindName(kind: string): string {
  const modules = [...runtime().modules.values()];
  return modules.map(({ auditKinds = {} }) => lookUp(auditKinds, kind)).find(Boolean) ?? kind;
}

export function describeEvent(row: typeof auditEvent.$inferSelect): string {
  const subject = row.subjectName ?? "";
  const [, sentence] = lookUp<readonly string[]>(AUDIT_KINDS, row.kind) ?? [];
  if (!sentence)
    return `${kindName(row.kind)}${subject && `: ${subject}`}, by ${row.actorName ?? "the system"}`;
  const actor = row.actorName ?? (row.ipAddress ? "First-run setup" : "The command line");
  const whose = row.actorId === row.subjectId ? "their own" : `${subject}'s`;
  const names: Record<string, string> = { actor, subject, whose };
  return sentence.replace(/{(\w+)}/g, (_match, name) => names[name] ?? "");
}
