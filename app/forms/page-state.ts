import { type Context, createContext, use } from "react";

/**
 * The hidden field that holds the form token. A post without one, such as a fetcher's, has no
 * protection against a double submit.
 */
export const TOKEN_FIELD = "_ticket";
/** Says which of a page's forms was sent, so that its errors and its draft come back to it. */
export const FORM_NAME_FIELD = "_form";
/** Names a choice or a list that was on the form, as one with nothing ticked or added posts nothing itself. */
export const SHOWN_FIELD = "_shown";
/** Lists the password fields that had been filled in, and came back empty. */
export const CLEARED_PASSWORDS_FIELD = "_retype";
/** Conform's own field, which a list's buttons post: add, remove or move a row. */
export const INTENT_FIELD = "__intent__";
/** Posted by the language switch, in place of what the form would do. */
export const LANGUAGE_FIELD = "_language";
/** Posted with the language switch: the errors that the form is showing, in each language. */
export const ERRORS_FIELD = "_errors";
/** The person's own password, when a form has had to ask for it. */
export const OWN_PASSWORD_FIELD = "currentPassword";

/** What had been typed into a form that was sent after the session had ended. */
export interface Draft {
  formName?: string;
  values: Record<string, string[]>;
  retype: string[];
  /** A file had been chosen, and files are not kept. */
  hadFile: boolean;
}

export interface PageState {
  token?: string;
  /** `TIME_ZONE`, in which a date with a time is shown and read. */
  timeZone?: string;
  drafts?: Draft[];
  /**
   * The page belongs to a signed-in person. The browser must not remember what is typed in it, or
   * Back would show that to the next person.
   */
  isPrivate?: boolean;
}

/** What the server has for this page's forms. The layout provides it. */
export const PageStateContext: Context<PageState> = createContext({});

/** The `autocomplete` of a form or a field. On a private page it is off, unless a password manager needs it. */
export function useAutoComplete(wanted: string | undefined): string | undefined {
  const isForManager = /\b(username|current-password|new-password)\b/.test(wanted ?? "");
  return use(PageStateContext).isPrivate && !isForManager ? "off" : wanted;
}

/** Whether a field holds a password, which is never stored or sent back. A tick box such as `mustChangePassword` does not. */
export function isPasswordField(name: string): boolean {
  return /password/i.test(name) && !/^(must|has|is)[A-Z]/.test(name);
}
