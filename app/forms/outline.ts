// An outline is the tree of fields that a post would make. It grows only along paths that the
// schema has, and only within the limits, so a post is measured before anything is built from it.

import type { z } from "zod";
import type { Words } from "~/languages/i18n";
import { HttpError } from "~/platform/http/http-error";
import {
  MAX_DEPTH,
  MAX_FIELDS,
  MAX_LIST_ITEMS,
  MAX_ROWS,
  TOO_MANY_FIELDS,
  TOO_MANY_ITEMS,
  TOO_MANY_ROWS,
  UNREADABLE_FORM,
} from "./limits";

type Schema = z.core.$ZodType;
type Key = string | number;
type Kind = "value" | "list" | "object";

/** Thrown for a path that the schema lacks, or for a post that is past a limit. */
export class OutlineError extends HttpError {
  readonly words: Words;

  constructor(words: Words = UNREADABLE_FORM) {
    super(400, words);
    this.words = words;
  }
}

export interface OutlineNode {
  /** The schemas that a value at this path may satisfy. There are several where the schema has a union. */
  schemas: Schema[];
  depth: number;
  kind?: Kind;
  children: Map<Key, OutlineNode>;
  /** The length of a list. Indexes that a post skips count too, because the page would render them. */
  length: number;
  /** The whole outline's counts, which every node shares. */
  totals: { rows: number; items: number; fields: number };
}

const KINDS: Record<string, Kind> = {
  array: "list",
  tuple: "list",
  object: "object",
  record: "object",
};
const kindOf = (schema: Schema): Kind => KINDS[schema._zod.def.type] ?? "value";

/** The schemas that a value may have to satisfy, without wrappers such as `optional`. */
function unwrap(schema: Schema): Schema[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ("innerType" in def) return unwrap(def.innerType);
  if (def.type === "pipe") return unwrap(def.in._zod.def.type === "transform" ? def.out : def.in);
  if (def.type === "lazy") return unwrap(def.getter());
  if (def.type === "union") return def.options.flatMap(unwrap);
  return def.type === "intersection" ? [def.left, def.right].flatMap(unwrap) : [schema];
}

function schemaAt(schema: Schema, key: Key): Schema | null | undefined {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (typeof key === "number")
    return def.type === "tuple" ? (def.items[key] ?? def.rest) : Object(def).element;
  if (def.type === "record") return def.valueType;
  if (def.type !== "object") return undefined;
  return Object.hasOwn(def.shape, key) ? def.shape[key] : def.catchall;
}

/** Whether this schema, or any that is nested in it, passes the test. */
export function anyNestedSchema(
  schema: Schema,
  test: (part: Schema) => boolean,
  depth = 0,
): boolean {
  return unwrap(schema).some((part) => {
    const { element = [], shape = {} } = Object(part._zod.def);
    const inner: Schema[] = depth < MAX_DEPTH ? [element, Object.values(shape)].flat() : [];
    return test(part) || inner.some((each) => anyNestedSchema(each, test, depth + 1));
  });
}

/** The name of every field in the outline, and of each list and object around one. */
export function fieldNamesIn({ children }: OutlineNode, path = ""): string[] {
  return [...children].flatMap(([key, child]) => {
    const name = typeof key === "number" ? `${path}[${key}]` : path ? `${path}.${key}` : key;
    return [name, ...fieldNamesIn(child, name)];
  });
}

export function newOutline(schema: Schema): OutlineNode {
  const totals = { rows: 0, items: 0, fields: 0 };
  return { schemas: unwrap(schema), depth: 0, children: new Map(), length: 0, totals };
}

export const acceptsKind = (node: OutlineNode, kind: Kind): boolean =>
  node.schemas.some((schema) => kindOf(schema) === kind);

/** A path must be a value, a list or an object throughout one post. Otherwise a post could give a list an object's keys. */
export function setNodeKind(node: OutlineNode, kind: Kind): void {
  if ((node.kind ?? kind) !== kind || !acceptsKind(node, kind)) throw new OutlineError();
  node.kind = kind;
}

function count(parent: OutlineNode, child: OutlineNode, key: Key): void {
  const { totals } = parent;
  const added = typeof key === "number" ? Math.max(key + 1 - parent.length, 0) : 0;
  parent.length += added;
  totals.items += added;
  if (!acceptsKind(child, "value")) totals.rows += added;
  if (Math.max(parent.length, totals.rows) > MAX_ROWS) throw new OutlineError(TOO_MANY_ROWS);
  if (totals.items > MAX_LIST_ITEMS) throw new OutlineError(TOO_MANY_ITEMS);
  if (++totals.fields > MAX_FIELDS) throw new OutlineError(TOO_MANY_FIELDS);
}

export function addChild(parent: OutlineNode, key: Key): OutlineNode {
  const known = parent.children.get(key);
  if (known) return known;
  setNodeKind(parent, typeof key === "number" ? "list" : "object");
  const schemas = parent.schemas.flatMap((schema) => schemaAt(schema, key) ?? []).flatMap(unwrap);
  // Conform throws on `__proto__` and `constructor`, which a `z.record` would accept as keys.
  const isReserved = key === "__proto__" || key === "constructor";
  if (schemas.length === 0 || isReserved || parent.depth === MAX_DEPTH) throw new OutlineError();
  const { depth, totals } = parent;
  const child = { schemas, depth: depth + 1, children: new Map(), length: 0, totals };
  count(parent, child, key);
  parent.children.set(key, child);
  return child;
}

/** The only accepted spelling of a field's name, as in `puppies[0].name`. Conform would accept several others. */
const NAME = /^[^.[\]]+(\.[^.[\]]+|\[(0|[1-9]\d*)\])*$/;
const MAX_NAME_LENGTH = 500;

export function addFieldName(root: OutlineNode, name: string): OutlineNode {
  if (name.length > MAX_NAME_LENGTH || !NAME.test(name)) throw new OutlineError();
  let node = root;
  for (const [key, index] of name.matchAll(/\[(\d+)\]|[^.[\]]+/g))
    node = addChild(node, index ? Number(index) : key);
  return node;
}

/** Adds a JSON value, with all that is nested in it. */
export function addValue(node: OutlineNode, value: unknown): void {
  if (value === undefined || value === null) return;
  const kind = Array.isArray(value) ? "list" : typeof value === "object" ? "object" : "value";
  setNodeKind(node, kind);
  if (kind === "value") return;
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
    addValue(addChild(node, key), item);
}
