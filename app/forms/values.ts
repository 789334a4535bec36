// An emptied field must reach the database as empty, and a field that was not on the form must not
// reach it at all. Zod gives `undefined` for both, so the post says which fields were there.

import type { z } from "zod";
import { isPlainObject } from "~/auth/nested-changes";
import type { SeenValues } from "~/auth/stale-edit";

type Schema = z.core.$ZodType;

type Empty<Value> = undefined extends Value
  ? NonNullable<Value> extends boolean | unknown[]
    ? never
    : null
  : never;

/** A form's values. An empty field is null, an unticked box false, and a field that was not on the form is absent. */
export type FormValues<Value> = Value extends Date | Blob | SeenValues
  ? Value
  : Value extends object
    ? { [Name in keyof Value]: FormValues<Value[Name]> | Empty<Value[Name]> }
    : Value;

const defOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def;

/** The definitions of a schema and of each that it wraps, as `optional` does. */
function layersOf(schema: Schema): ReturnType<typeof defOf>[] {
  const def = defOf(schema);
  return "innerType" in def ? [def, ...layersOf(def.innerType)] : [def];
}

/** Copies a value, with `fill` giving each field that is empty, and without those that were not on the form. */
function fillEmpty(
  schema: Schema,
  value: unknown,
  shown: Set<string>,
  fill: (schema: Schema, blank: "" | undefined) => unknown,
  path = "",
): unknown {
  const def = layersOf(schema).at(-1);
  if (def?.type === "array" && Array.isArray(value))
    return value.map((item, at) => fillEmpty(def.element, item, shown, fill, `${path}[${at}]`));
  const isRequired = layersOf(schema).length === 1;
  if (def?.type !== "object" || !(isPlainObject(value) || (isRequired && value === undefined)))
    return value === undefined || value === "" ? fill(schema, value) : value;
  const fields: Record<string, unknown> = { ...value };
  for (const [name, field] of Object.entries(def.shape)) {
    const inner = path ? `${path}.${name}` : name;
    if (shown.has(inner)) fields[name] = fillEmpty(field, fields[name], shown, fill, inner);
    else delete fields[name];
  }
  return fields;
}

/** Before validation: lets a box that is not ticked, and a nullable field that is empty, pass as such. */
export function withEmptyInputs(schema: Schema, payload: unknown, shown: Set<string>): unknown {
  return fillEmpty(schema, payload, shown, (field, blank) => {
    const types = layersOf(field).map(({ type }) => type);
    return types.includes("boolean") ? false : types.includes("nullable") ? null : blank;
  });
}

/** Runs after validation, and sets each empty field to null, false or an empty list. */
export function withEmptyValues(schema: Schema, values: unknown, shown: Set<string>): unknown {
  return fillEmpty(schema, values, shown, (field, blank) => {
    // The schema's own default may be the empty text.
    if (blank === "") return blank;
    const def = layersOf(field).at(-1);
    // `z.stringbool()` is a pipe from text to a boolean.
    const { type } = def?.type === "pipe" ? defOf(def.out) : (def ?? defOf(field));
    return type === "array" ? [] : type === "boolean" ? false : null;
  });
}
