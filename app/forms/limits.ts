// What one post may make us build. Conform makes whatever a field's name asks for, so without
// these limits `rows[999999999]` would be a billion rows.

import type { Words } from "~/languages/i18n";

/** For one list, and for the rows of all of a form's lists together. */
export const MAX_ROWS = 500;
/** For all of a form's lists together: their rows, and plain values such as ticked boxes. */
export const MAX_LIST_ITEMS = 2000;
export const MAX_FIELDS = 10_000;
/** `puppies[0].name` is three levels deep. */
export const MAX_DEPTH = 10;
/** Each group of boxes looks through all the errors, so a page with thousands is slow to render. */
export const MAX_ERRORS = 100;

export const TOO_MANY_ROWS: Words = (i18n) =>
  i18n.t("A form can have at most {max} rows", { max: MAX_ROWS });
export const TOO_MANY_FIELDS: Words = (i18n) =>
  i18n.t("A form can have at most {max} fields", { max: MAX_FIELDS });
export const TOO_MANY_ITEMS: Words = (i18n) =>
  i18n.t("A form can have at most {max} values in its lists", { max: MAX_LIST_ITEMS });
export const UNREADABLE = /* i18n */ "That was not a form we can read.";
