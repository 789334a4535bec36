// Where Postgres refuses a value that someone typed, the form says so beside its field.

import { AuthError, invalidInput } from "~/auth/errors";
import { log } from "~/platform/runtime/log";
import { snakeCase } from "~/text";
import { findPostgresFault, type PostgresFault, UNIQUE_VIOLATION } from "~db/errors";
import { SHOWN_FIELD } from "./page-state";

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The form's typed and chosen values, without our own hidden fields. */
const inputsOf = (form: FormData) =>
  [...form].flatMap(([name, value]) =>
    typeof value === "string" && !/^(_|seen$)/.test(name) ? { name, value: value.trim() } : [],
  );

type Input = ReturnType<typeof inputsOf>[number];

const columnOf = ({ name }: Input) => snakeCase(/(\w+)(\[\d*\])?$/.exec(name)?.[1] ?? name);

/** The input that has the name and value of the key in a fault's detail. Of several rows, the last is the repeat. */
function inputForKey({ detail = "" }: PostgresFault, inputs: Input[]): Input | undefined {
  const [, key = "", values = ""] = /\((.+?)\)=\((.*)\)/s.exec(detail) ?? [];
  const columns = key.split(/\W+/).map(snakeCase);
  const named = inputs.filter((input) => columns.includes(columnOf(input)));
  const holding = named.findLast(({ value }) =>
    `, ${values}, `.toLowerCase().includes(`, ${value.toLowerCase()}, `),
  );
  return holding ?? (named.length === 1 ? named[0] : undefined);
}

/** The first input with a number that the column cannot hold. The fault names no column, only its range. */
function inputTooLarge(
  { message, detail = "" }: PostgresFault,
  inputs: Input[],
): Input | undefined {
  const digits = /10\^(\d+)/.exec(detail)?.[1];
  const bits = /smallint/.test(message) ? 15 : /bigint/.test(message) ? 63 : 31;
  const limit = digits ? 10 ** Number(digits) - 0.005 : detail ? 1 : 2 ** bits;
  // A phone number is large too, but starts with a zero or a plus.
  return inputs.find(({ value }) => /^-?[1-9]/.test(value) && Math.abs(Number(value)) >= limit);
}

function refuseRepeat(input: Input | undefined, form: FormData): AuthError {
  if (!input)
    return invalidInput(
      /* i18n */ "Something here is already in use, and must not be entered twice",
    );
  // What a choice posts is an id, which means nothing to the person.
  if (form.getAll(SHOWN_FIELD).includes(input.name) || UUID.test(input.value))
    return invalidInput(/* i18n */ "That one is already in use. Choose another", input.name);
  const value = input.value.slice(0, 80);
  return invalidInput(
    (i18n) => i18n.t('"{value}" is already in use. Enter another', { value }),
    input.name,
  );
}

function refusalFor(fault: PostgresFault, form: FormData): AuthError | undefined {
  const inputs = inputsOf(form);
  const at = (input: Input | undefined, message: string) =>
    input && invalidInput(message, input.name);
  switch (fault.code) {
    case UNIQUE_VIOLATION:
      return inputs[0] && refuseRepeat(inputForKey(fault, inputs), form);
    case "23001": // restrict_violation
    case "23503": // foreign_key_violation
      return /is not present/.test(fault.detail ?? "")
        ? at(inputForKey(fault, inputs), /* i18n */ "That one no longer exists. Choose another")
        : new AuthError("AUTH_IN_USE");
    case "23502": // not_null_violation
      return at(
        inputs.find((input) => !input.value && columnOf(input) === fault.column_name),
        /* i18n */ "Fill this in",
      );
    case "23514": // check_violation
      return at(
        inputs.find((input) => `_${fault.constraint_name}_`.includes(`_${columnOf(input)}_`)),
        "That value is not valid",
      );
    case "22003": // numeric_value_out_of_range
      return at(inputTooLarge(fault, inputs), /* i18n */ "That number is too large");
    case "22001": {
      // string_data_right_truncation
      const limit = Number(/\((\d+)\)/.exec(fault.message)?.[1]);
      const tooLong = inputs.filter(({ value }) => value.length > limit);
      return (
        tooLong[0] &&
        invalidInput(/* i18n */ "A text here is too long", tooLong[1] ? undefined : tooLong[0].name)
      );
    }
    case "22021": // character_not_in_repertoire
    case "22P02": // invalid_text_representation
      return at(
        inputs.find(({ value }) => value.includes("\0") || fault.message.endsWith(`"${value}"`)),
        /* i18n */ "That value is not valid",
      );
    default:
      return undefined;
  }
}

/** The refusal that this error stands for, if the database turned down what the form holds or asks. */
export function asDatabaseRefusal(error: unknown, form: FormData): AuthError | undefined {
  const fault = findPostgresFault(error);
  const refusal = fault && refusalFor(fault, form);
  if (refusal)
    log("info", "Database refused a form", { code: fault.code, constraint: fault.constraint_name });
  return refusal;
}
