import type { z } from "zod";
import type { I18n } from "~/languages/i18n";
import { HttpError } from "~/platform/http/http-error";
import { MAX_ROWS, TOO_MANY_ROWS } from "./limits";
import { acceptsKind, addChild, newOutline } from "./outline";

/** The current query with some parameters changed, and those set to undefined removed. */
export function withParams(
  params: URLSearchParams,
  changes: Record<string, number | undefined>,
): string {
  const next = new URLSearchParams(
    [...params].filter(([name, value]) => value && !(name in changes)),
  );
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined) next.set(name, String(value));
  }
  return `?${next}`;
}

export type QueryErrors = Record<string, string>;

/** Reads filters from the URL, or says what is wrong with each that cannot be understood. */
export function parseQuery<Schema extends z.ZodObject>(
  url: URL,
  schema: Schema,
): { values?: z.output<Schema>; errors: QueryErrors } {
  const outline = newOutline(schema);
  const given = Object.keys(schema.shape).flatMap((name): [string, unknown][] => {
    const values = url.searchParams.getAll(name).filter(Boolean);
    if (values.length > MAX_ROWS) throw new HttpError(400, TOO_MANY_ROWS);
    if (acceptsKind(addChild(outline, name), "list")) return [[name, values]];
    return values.length > 0 ? [[name, values.at(-1)]] : [];
  });
  const { data, error } = schema.safeParse(Object.fromEntries(given), {
    // Zod's default messages are for developers, so they are replaced. A message that the schema sets is kept.
    error: () => /* i18n */ "Change or clear it",
  });
  const errors = (error?.issues ?? []).map(({ path, message }) => [path[0], message]);
  return { values: data, errors: Object.fromEntries(errors.reverse()) };
}

export function describeQueryError([name, advice]: [string, string], i18n: I18n): string {
  return `${i18n.t('The value of "{name}" is not valid.', { name })} ${i18n.t(advice)}`;
}

/** The same as `parseQuery`, for a download, which has no page to show an error on. */
export function readQuery<Schema extends z.ZodObject>(url: URL, schema: Schema): z.output<Schema> {
  const { values, errors } = parseQuery(url, schema);
  if (values) return values;
  throw new HttpError(
    400,
    (i18n) =>
      `${Object.entries(errors)
        .map((error) => describeQueryError(error, i18n))
        .join(". ")}.`,
  );
}

export function linkTokenOf(url: URL): string {
  return url.searchParams.get("token") ?? "";
}
