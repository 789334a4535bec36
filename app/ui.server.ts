// What a module's loaders and actions may use, beside `auth.server.ts`.

import { getI18n } from "~/platform/language";
import * as time from "./platform/time";

export { getI18n, getLanguage } from "~/platform/language";
export { refuseIfStale } from "./auth/stale-edit";
export { readQuery } from "./forms/query";
export { readForm } from "./forms/read-form.server";
export { type Answer, FormError, submitButton, submitForm } from "./forms/submit.server";
export type { FormValues } from "./forms/values";
export { redirectWithFlash } from "./platform/http/flash";
export { scriptNonce } from "./platform/http/headers";
export { HttpError } from "./platform/http/http-error";
export { homePath } from "./platform/http/local-path";
export { log } from "./platform/runtime/log";

/** A day such as "2031-03-25", in the language of the page. */
export const formatDay = (day: string): string => time.formatDay(day, getI18n().language);

/** An instant in `TIME_ZONE`, in the language of the page. */
export const formatInstant = (instant: Date): string =>
  time.formatInstant(instant, getI18n().language);
