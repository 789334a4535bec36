// Limits on what one post can make the server build. Conform builds whatever a field's name asks for,
// so without them `rows[999999999]` would be a billion rows.

import type { Words } from "~/languages/i18n";

/** The most rows in one list, and in all of a form's lists together. */
export const MAX_ROWS = 500;
/** The most items in all of a form's lists together, counting rows and plain values such as ticked boxes. */
export const MAX_LIST_ITEMS = 2000;
export const MAX_FIELDS = 10_000;
/** `puppies[0].name` is three levels deep. */
export const MAX_DEPTH = 10;
/** Each group of checkboxes searches all the errors, so a page with thousands of errors would be slow to render. */
export const MAX_ERRORS = 100;

export const TOO_MANY_ROWS: Words = (i18n) =>
  i18n.t("A form can have at most {max} rows", { max: MAX_ROWS });
export const TOO_MANY_FIELDS: Words = (i18n) =>
  i18n.t("A form can have at most {max} fields", { max: MAX_FIELDS });
export const TOO_MANY_ITEMS: Words = (i18n) =>
  i18n.t("A form can have at most {max} values in its lists", { max: MAX_LIST_ITEMS });
export const UNREADABLE_FORM = /* i18n */ "That was not a form we can read.";
