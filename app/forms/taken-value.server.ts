import { type AuthError, invalidInput } from "~/auth/errors";
import { log } from "~/platform/runtime/log";
import { findUniqueViolation } from "~/platform/unique-violation";
import { snakeCase } from "~/text";

/** The input that has a column's name and its value. Of several rows, the last is the repeat. */
function inputFor(detail: string, form: FormData): string | undefined {
  const [, key = "", values = ""] = /\((.+?)\)=\((.*)\)/s.exec(detail) ?? [];
  const columns = key.split(/\W+/).map(snakeCase);
  const named = [...form].filter(([name]) =>
    columns.includes(snakeCase(/(\w+)(\[\d*\])?$/.exec(name)?.[1] ?? name)),
  );
  const holding = named.filter(([, value]) =>
    `, ${values}, `.toLowerCase().includes(`, ${String(value).trim().toLowerCase()}, `),
  );
  return (holding.at(-1) ?? (named.length === 1 ? named[0] : undefined))?.[0];
}

/** The refusal for a save that broke a unique constraint, if that is what this error is. */
export function asTakenValue(error: unknown, form: FormData): AuthError | undefined {
  const violation = findUniqueViolation(error);
  if (!violation) return undefined;
  log("info", "Unique constraint refused a form", { constraint: violation.constraint_name });
  const field = inputFor(violation.detail ?? "", form);
  if (!field)
    return invalidInput(
      /* i18n */ "Something here is already in use, and must not be entered twice",
    );
  const value = String(form.get(field)).slice(0, 80);
  return invalidInput(
    (i18n) => i18n.t('"{value}" is already in use. Enter another', { value }),
    field,
  );
}
