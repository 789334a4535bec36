import type { Submission } from "@conform-to/react";
import { parseWithZod } from "@conform-to/zod/v4";
import { z } from "zod";
import { wordsOf } from "~/auth/fields";
import { ENGLISH, type I18n } from "~/languages/i18n";
import { INTENT_FIELD } from "./page-state";

/** The limit for all of a form's lists together. Without it, a field named `rows[999999999]` would make a billion. */
const MAX_ROWS = 500;

/** The field of the schema that an input belongs to: `puppies` for `puppies[0].name`. */
export const rootOf = (name: string): string => /^[^.[]*/.exec(name)?.[0] ?? "";

function countRows(names: string[]): number {
  const lengths = new Map<string, number>();
  for (const name of names) {
    for (const { 1: at, index } of name.matchAll(/\[(\d+)\]/g)) {
      const list = name.slice(0, index);
      lengths.set(list, Math.max(lengths.get(list) ?? 0, Number(at) + 1));
    }
  }
  return [...lengths.values()].reduce((sum, length) => sum + length, 0);
}

/** The rows that the form would have once a list's button has had its effect. */
function countRowsAfter(form: FormData): number {
  const { type, payload = {} } = JSON.parse(String(form.get(INTENT_FIELD) ?? "{}"));
  const isRow = payload.index !== undefined && type !== "insert";
  const target = `${payload.name}${isRow ? `[${payload.index}]` : ""}`;
  return countRows([...form.keys(), target]) + Number(type === "insert");
}

function without(form: FormData, isDropped: (name: string) => boolean): FormData {
  const kept = new FormData();
  for (const [name, value] of form) if (!isDropped(name)) kept.append(name, value);
  return kept;
}

/** An error about one of several files names it, and belongs to their field. */
function nameFiles(errors: Record<string, string[] | null>, form: FormData): void {
  for (const [path, messages] of Object.entries(errors)) {
    const [, field = "", at] = /^(.+)\[(\d+)\]$/.exec(path) ?? [];
    const file = form.getAll(field)[Number(at)];
    if (!(file instanceof File)) continue;
    const message = file.name ? `${file.name}: ${messages?.[0]}` : messages?.[0];
    errors[field] = [[errors[field]?.[0], message].filter(Boolean).join(". ")];
    delete errors[path];
  }
}

/** Conform's `parseWithZod`, with a limit on rows, and with its errors translated. */
export function parseForm<Schema extends z.ZodObject>(
  form: FormData,
  schema: Schema,
  i18n: I18n = ENGLISH,
): Submission<z.input<Schema>, string[], z.output<Schema>> {
  if (countRowsAfter(form) > MAX_ROWS) {
    const isTooLong = countRows([...form.keys()]) > MAX_ROWS;
    const kept = without(
      form,
      (name) => name === INTENT_FIELD || (isTooLong && name.includes("[")),
    );
    const refusing = z.never(i18n.t("A form can have at most {max} rows", { max: MAX_ROWS }));
    return parseWithZod(kept, { schema: refusing });
  }
  const submission = parseWithZod(form, {
    schema,
    formatError: (issues: z.core.$ZodIssue[]) => issues.map((issue) => i18n.t(wordsOf(issue))),
  });
  if (submission.status !== "success") nameFiles(submission.error ?? {}, form);
  return submission;
}
