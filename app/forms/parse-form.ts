import type { Submission } from "@conform-to/react";
import { parseWithZod } from "@conform-to/zod/v4";
import { z } from "zod";
import { messageOfIssue } from "~/auth/fields";
import { ENGLISH, type I18n } from "~/languages/i18n";
import { fromJson } from "~/text";
import { MAX_ERRORS, UNREADABLE_FORM } from "./limits";
import { toInstant } from "./local-time";
import {
  acceptsKind,
  addChild,
  addFieldName,
  addValue,
  fieldNamesIn,
  newOutline,
  OutlineError,
  type OutlineNode,
  setNodeKind,
} from "./outline";
import { INTENT_FIELD, SHOWN_FIELD } from "./page-state";
import { type FormValues, withEmptyInputs, withEmptyValues } from "./values";

const position = z.int().nonnegative();
const target = z.object({ name: z.string().optional(), index: position.optional() });

/** The intent that a list's Add, Remove or Move button posts. */
const intentSchema = z.object({
  type: z.enum(["insert", "remove", "reorder", "update", "reset", "validate"]),
  payload: target.extend({
    from: position.optional(),
    to: position.optional(),
    value: z.unknown().optional(),
    defaultValue: z.unknown().optional(),
  }),
});

/** The field of the schema that an input belongs to: `puppies` for `puppies[0].name`. */
export const topLevelFieldOf = (name: string): string => /^[^.[]*/.exec(name)?.[0] ?? "";

/**
 * The fields of a post that belong to the schema. Boxes that share a name are numbered, so that
 * Conform makes a list of them even when one is ticked.
 */
function takeFields(
  form: FormData,
  schema: z.ZodObject,
  outline: OutlineNode,
  timeZone?: string,
): FormData {
  const taken = new FormData();
  const isOwn = (name: string) => Object.hasOwn(schema.shape, topLevelFieldOf(name));
  for (const [name, value] of form) {
    if (!isOwn(name)) continue;
    const node = addFieldName(outline, name);
    if (!acceptsKind(node, "list")) {
      // A name can be repeated only for a list.
      if (node.kind) throw new OutlineError();
      setNodeKind(node, "value");
      const isDate =
        typeof value === "string" && node.schemas.some(({ _zod }) => _zod.def.type === "date");
      taken.append(name, isDate ? toInstant(value, timeZone) : value);
    } else if (typeof value === "string" ? value : value.name || value.size) {
      taken.append(`${name}[${node.length}]`, value);
      setNodeKind(addChild(node, node.length), "value");
    }
  }
  for (const name of form.getAll(SHOWN_FIELD).map(String).filter(isOwn))
    addFieldName(outline, name);
  return taken;
}

/** Adds what an intent would make to the outline, and returns the intent as Conform may see it. */
function takeIntent(posted: unknown, outline: OutlineNode): string {
  const intent = intentSchema.safeParse(fromJson(String(posted))).data;
  if (!intent) throw new OutlineError();
  const { name, index, from = 0, value, defaultValue } = intent.payload;
  const node = name ? addFieldName(outline, name) : outline;
  if (["insert", "remove", "reorder"].includes(intent.type)) setNodeKind(node, "list");
  if (intent.type === "insert") addValue(addChild(node, node.length), defaultValue);
  else if (intent.type === "reorder") addChild(node, from);
  else addValue(index === undefined ? node : addChild(node, index), value);
  return JSON.stringify(intent);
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

type Parsed<Schema extends z.ZodObject> = Submission<
  z.input<Schema>,
  string[],
  FormValues<z.output<Schema>>
>;

/** A submission with one error, about the form as a whole. */
function refusedWith<Schema extends z.ZodObject>(message: string, form: FormData): Parsed<Schema> {
  return parseWithZod(form, { schema: z.never(message) });
}

/**
 * Conform's `parseWithZod`, for the fields that the schema has, and with its errors translated. It
 * throws a 400 at a name that is not a path of the schema, or at a post that is past a limit.
 */
export function parseForm<Schema extends z.ZodObject>(
  form: FormData,
  schema: Schema,
  i18n: I18n = ENGLISH,
  timeZone?: string,
): Parsed<Schema> {
  const outline = newOutline(schema);
  const taken = takeFields(form, schema, outline, timeZone);
  try {
    if (form.has(INTENT_FIELD))
      taken.set(INTENT_FIELD, takeIntent(form.get(INTENT_FIELD), outline));
  } catch (error) {
    // Someone who presses "Add" once too often keeps what they have typed.
    if (!(error instanceof OutlineError) || error.words === UNREADABLE_FORM) throw error;
    return refusedWith(error.translate(i18n), taken);
  }
  const shown = new Set(fieldNamesIn(outline));
  const submission = parseWithZod(taken, {
    schema: z.preprocess((payload) => withEmptyInputs(schema, payload, shown), schema),
    formatError: (issues: z.core.$ZodIssue[]) =>
      issues.map((issue) => i18n.t(messageOfIssue(issue))),
  });
  const errors = (submission.status !== "success" && submission.error) || {};
  for (const name of Object.keys(errors).slice(MAX_ERRORS)) delete errors[name];
  nameFiles(errors, form);
  if (submission.status === "success")
    Object.assign(submission, { value: withEmptyValues(schema, submission.value, shown) });
  return submission as Parsed<Schema>;
}

/** Like `parseForm`, but for rendering: a post that would get a 400 becomes an error on the form. */
export function parseFormOrError<Schema extends z.ZodObject>(
  form: FormData,
  schema: Schema,
  i18n: I18n = ENGLISH,
  timeZone?: string,
): Parsed<Schema> {
  try {
    return parseForm(form, schema, i18n, timeZone);
  } catch (error) {
    if (!(error instanceof OutlineError)) throw error;
    return refusedWith(error.translate(i18n), new FormData());
  }
}
