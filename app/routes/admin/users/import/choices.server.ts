// The import's form, read back. The file travels in it, so any instance can take the next step.

import { IMPORT_FIELDS, type ImportChoices } from "~/auth/import-choices";
import { normalizeRoles, ROLE_LABELS } from "~/auth/roles";
import type { ImportPlan } from "~/auth.server";
import { digest } from "~/platform/crypto";
import { DATE_ORDERS, ENCODINGS } from "~/spreadsheets/options";

function oneOf<Key extends string>(value: unknown, choices: Record<Key, string>): Key | undefined {
  return (Object.keys(choices) as Key[]).find((key) => key === value);
}

export async function fileOf(form: FormData): Promise<Buffer | undefined> {
  const [upload, kept] = [form.get("file"), form.get("content")];
  if (upload instanceof File && upload.name) return Buffer.from(await upload.arrayBuffer());
  return typeof kept === "string" ? Buffer.from(kept, "base64") : undefined;
}

export function choicesOf(form: FormData): ImportChoices {
  const texts = (name: string) => form.getAll(name).map(String);
  const [sheet] = texts("sheet");
  // Positions on one sheet mean nothing on another.
  const fields = sheet === texts("shownSheet")[0] ? Object.keys(IMPORT_FIELDS) : [];
  const columns = fields.flatMap((field) => {
    const [value] = texts(`column-${field}`);
    return value ? [[field, value === "none" ? null : Number(value)]] : [];
  });
  const statuses = texts("status").flatMap((text, at) => {
    const meaning = oneOf(form.get(`status-${at}`), { active: "", left: "" });
    return meaning ? [[text, meaning]] : [];
  });
  return {
    suggests: true,
    sheet,
    dateOrder: oneOf(form.get("dateOrder"), DATE_ORDERS),
    encoding: oneOf(form.get("encoding"), ENCODINGS),
    columns: Object.fromEntries(columns),
    titles: Object.fromEntries(
      texts("title").map((text, at) => [text, normalizeRoles(texts(`roles-${at}`))]),
    ),
    defaultRoles: normalizeRoles(texts("defaultRoles")),
    everyone: oneOf(form.get("everyone"), ROLE_LABELS),
    statuses: Object.fromEntries(statuses),
  };
}

/** Changes if who is imported changes, or who is an admin. Other roles are the admin's own ticks. */
export function markOf({ rows }: ImportPlan): string {
  const people = rows.map(
    ({ person }) => person && { ...person, roles: person.roles.includes("admin") },
  );
  return digest(JSON.stringify(people));
}
