// The import's form, read back.

import { normalizeRoles, ROLE_LABELS } from "~/auth/roles";
import { requireUser } from "~/auth.server";
import { randomToken } from "~/platform/crypto";
import { sessionDigest } from "~/platform/http/cookies";
import { keepTemporarily, readTemporary, type TemporaryPath } from "~/platform/temporary-store";
import {
  COLUMN_MEANINGS,
  IDENTIFIERS,
  IMPORT_FIELDS,
  type ImportChoices,
  OFFER_GROUPS,
} from "~/staff-list/choices";
import { DATE_ORDERS, ENCODINGS } from "~/staff-list/spreadsheets/options";

function oneOf<Key extends string>(value: unknown, choices: Record<Key, string>): Key | undefined {
  return (Object.keys(choices) as Key[]).find((key) => key === value);
}

const STORED = "upload:";

const uploadPath = async (reference: string): Promise<TemporaryPath> => [
  "upload",
  (await requireUser()).id,
  sessionDigest(),
  reference,
];

/** The file that was just chosen, or that `content` refers to. */
export async function fileOf(form: FormData): Promise<Buffer | undefined> {
  const [upload, content] = [form.get("file"), form.get("content")];
  if (upload instanceof File && upload.name) return Buffer.from(await upload.arrayBuffer());
  if (typeof content !== "string") return undefined;
  const [encoded] = await readTemporary<string>(await uploadPath(content));
  return encoded === undefined ? undefined : Buffer.from(encoded, "base64");
}

/** Keeps the file for the next step, on whichever instance, and returns what `content` should then hold. */
export async function keepFile(file: Buffer, form: FormData): Promise<string> {
  const content = String(form.get("content"));
  if (content.startsWith(STORED)) return content;
  const reference = STORED + randomToken(12);
  await keepTemporarily(await uploadPath(reference), file.toString("base64"));
  return reference;
}

/** Each group posts "all", "none" or "rows". A group that posts nothing was not shown, and changes no account. */
function readTicks(form: FormData): Pick<ImportChoices, "ticks" | "answers" | "sameDespite"> {
  const ticked = new Set(form.getAll("offer"));
  const ticks: Record<string, boolean> = {};
  for (const group of OFFER_GROUPS) {
    const choice = form.get(`group-${group}`);
    if (choice === "all" || choice === "none") ticks[group] = choice === "all";
    if (!choice && group !== "new" && form.get("intent") === "import") ticks[group] = false;
    for (const key of choice ? String(form.get(`shown-${group}`)).split(" ") : [])
      ticks[key] = ticked.has(key);
  }
  const answers = [...form].flatMap(([name, answer]) =>
    /^who-\d+$/.test(name) ? [[name.slice("who-".length), String(answer)]] : [],
  );
  const sameDespite = form.getAll("sameDespite").flatMap((kind) => oneOf(kind, IDENTIFIERS) ?? []);
  return { ticks, answers: Object.fromEntries(answers), sameDespite };
}

export function choicesOf(form: FormData): ImportChoices {
  const texts = (name: string) => form.getAll(name).map(String);
  const [sheet] = texts("sheet");
  // Positions on one sheet mean nothing on another.
  const isSameSheet = sheet === texts("shownSheet")[0];
  const fields = isSameSheet ? Object.keys(IMPORT_FIELDS) : [];
  const columns = fields.flatMap((field) => {
    const [value] = texts(`column-${field}`);
    return value ? [[field, value === "none" ? null : Number(value)]] : [];
  });
  const statuses = texts("status").flatMap((text, at) => {
    const meaning = oneOf(form.get(`status-${at}`), { active: "", left: "" });
    return meaning ? [[text, meaning]] : [];
  });
  const meanings = texts("doubt").flatMap((at) => {
    const meaning = oneOf(form.get(`doubt-${at}`), COLUMN_MEANINGS);
    return meaning ? [[Number(at), meaning]] : [];
  });
  return {
    suggests: true,
    update: true,
    recalls: !form.has("content") || !isSameSheet,
    ...(isSameSheet && readTicks(form)),
    skipRows: isSameSheet ? (texts("skip").join(" ").match(/\d+/g) ?? []).map(Number) : [],
    meanings: Object.fromEntries(isSameSheet ? meanings : []),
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
