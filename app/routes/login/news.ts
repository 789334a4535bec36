import { describeLifetime } from "~/auth/lifetimes";
import type { Words } from "~/languages/i18n";

/** What the sign-in page can confirm. It goes by name, so that the language switch can say it again. */
export const NEWS: Record<string, Words> = {
  "signed-out": /* i18n */ "You have signed out.",
  "password-changed": /* i18n */ "Your password has been changed. Sign in with the new one.",
  "email-changed": /* i18n */ "Your email has been changed.",
  "reset-mailed": (i18n) =>
    i18n.t(
      "Check your email. If that address has an account, a reset link is on its way. It works for {lifetime}. If none comes, ask an admin: an account that is closed or has no password is sent none.",
      { lifetime: describeLifetime("reset-password", i18n) },
    ),
  "reset-asked":
    /* i18n */ "Now ask an admin for a reset link, as none can be mailed to you. If that address has an account, they can see your request. If you are the only admin, run gatehouse reset-link with your email on the server.",
};
