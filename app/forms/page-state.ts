import { type Context, createContext } from "react";

/** Names the page that a form was opened on, and for whom. A post without it works all the same. */
export const TICKET_FIELD = "_ticket";
/** Lists the password fields that had been filled in, and came back empty. */
export const RETYPE_FIELD = "_retype";
/** The person's own password, when a form has had to ask for it. */
export const PASSWORD_FIELD = "currentPassword";

/** What had been typed into a form that was sent after the session had ended. */
export interface Draft {
  values: Record<string, string | string[]>;
  retype: string[];
}

export interface PageState {
  ticket?: string;
  draft?: Draft;
}

/** What the server has for this page's forms. The frame provides it. */
export const PageStateContext: Context<PageState> = createContext({});

/** Never kept, and never sent back. A tick box such as `mustChangePassword` is no secret. */
export function isSecret(name: string): boolean {
  return /password/i.test(name) && !/^(must|has|is)[A-Z]/.test(name);
}
