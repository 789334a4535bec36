// Puts audit rows into words. Some were written by modules, even ones long removed, so nothing here
// may assume that a row's kind is known or that its changes have the usual shape.

import { ENGLISH } from "~/languages/i18n";
import { LANGUAGE_NAMES } from "~/languages/names";
import { runtime } from "~/platform/runtime/context";
import { formatDay, formatInstant } from "~/platform/time";
import type { auditEvent } from "~db/schema";
import { AUDIT_KINDS } from "../audit-kinds";
import { describeRowEvent, diffValues, type ValueChange } from "../nested-changes";
import { FIELD_NAMES, mapPersonFields } from "../person";
import { describeRoles } from "../roles";

const FIELD_LABELS: Record<string, string> = {
  ...mapPersonFields(FIELD_NAMES, (_name, { label }) => label),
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

function sayChange(field: string, { path, from, to }: ValueChange, i18n = ENGLISH): string {
  const [old, now] = [from, to].map((value) => describeValue(field, value, i18n));
  if (from === undefined) return `${path}: ${now}`;
  return i18n.t("{field} from {old} to {new}", { field: path, old: `${old}`, new: `${now}` });
}

function sidesOf(change: unknown): { from?: unknown; to?: unknown } {
  return change instanceof Object && ("to" in change || "from" in change) ? change : { to: change };
}

export function describeChanges(
  changes: Record<string, unknown>,
  { i18n = ENGLISH } = {},
): string[] {
  const given: Record<string, unknown> =
    typeof changes === "object" ? (changes ?? {}) : { value: changes };
  return Object.keys(given)
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map((field) => {
      const path = i18n.t(lookUp(FIELD_LABELS, field) ?? field);
      return sayChange(field, { ...sidesOf(given[field]), path }, i18n);
    });
}

const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

/** A `Date` at midnight UTC is what a date input gives, so it is shown as a day. */
function inLocalTime(value: unknown): unknown {
  if (typeof value !== "string" || !INSTANT.test(value) || Number.isNaN(Date.parse(value)))
    return value;
  return value.endsWith("T00:00:00.000Z") ? formatDay(value) : formatInstant(new Date(value));
}

/** Says the changes to just these fields, under their labels. A list or an object is said value by value. */
export function describeFields(
  changes: Record<string, unknown>,
  labels: Record<string, string>,
): string[] {
  return Object.entries(labels).flatMap(([field, label]) => {
    const { from, to } = sidesOf(lookUp(Object(changes), field));
    return diffValues(label, from, to).map((part) =>
      part.event
        ? describeRowEvent(part, ENGLISH)
        : sayChange("", {
            path: part.path,
            from: inLocalTime(part.from),
            to: inLocalTime(part.to),
          }),
    );
  });
}

/** A module's name for a kind of row, or else the kind itself. */
export function auditKindLabel(kind: string): string {
  const modules = [...runtime().modules.values()];
  return modules.map(({ auditKinds = {} }) => lookUp(auditKinds, kind)).find(Boolean) ?? kind;
}

export function describeEvent(row: typeof auditEvent.$inferSelect): string {
  const subject = row.subjectName ?? "";
  const [, sentence] = lookUp<readonly string[]>(AUDIT_KINDS, row.kind) ?? [];
  if (!sentence)
    return `${auditKindLabel(row.kind)}${subject && `: ${subject}`}, by ${row.actorName ?? "the system"}`;
  const actor = row.actorName ?? (row.ipAddress ? "First-run setup" : "The command line");
  const whose = row.actorId === row.subjectId ? "their own" : `${subject}'s`;
  const names: Record<string, string> = { actor, subject, whose };
  return sentence.replace(/{(\w+)}/g, (_match, name) => names[name] ?? "");
}
