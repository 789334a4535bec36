// A browser keeps old sign-in forms, in other tabs and in its history, where a refused one still
// holds the password. So a form belongs to one visit: it works until the next sign-in or sign-out.
import { TOKEN_FIELD } from "~/forms/page-state";
import { keyedDigest } from "~/platform/crypto";
import { latestCookie } from "~/platform/http/cookies";

const RENEWED = ".renewed";

/** Each sign-in rewrites the first of these cookies, and each sign-out the second. */
export function visitToken(): string {
  return keyedDigest("visit", `${latestCookie("browser")} ${latestCookie("signed-out")}`);
}

export interface Visit {
  /** The form was opened before the last sign-in or sign-out. */
  isOver: boolean;
  /** So was its address, which names a page to return to. */
  isPageOld: boolean;
  /** For the form, if it is shown again. */
  token: string;
}

/** A post with no token is a program's, and belongs to no visit. */
export function visitOf(form: FormData): Visit {
  const current = visitToken();
  const sent = form.get(TOKEN_FIELD)?.toString() || current;
  const isPageOld = sent !== current;
  return {
    isOver: isPageOld && sent !== current + RENEWED,
    isPageOld,
    token: current + (isPageOld ? RENEWED : ""),
  };
}
