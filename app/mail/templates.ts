import type { I18n, Words } from "~/languages/i18n";
import { localeOf } from "~/languages/names";
import { config } from "~/platform/runtime/context";
import { formatInstant } from "~/platform/time";
import type { Letter } from "./layout";

const MAX_NAMED = 10;
const TELL_AN_ADMIN = /* i18n */ "If you did not expect this, tell an admin straight away.";

/** A letter, before its recipient's language is known. */
export type Template = (i18n: I18n) => Letter;

interface Recipient {
  name: string;
  email: string;
}

interface Link {
  url: string;
  expiresAt: Date;
  lifetime: Words;
}

/** Adds the greeting, and hands `write` what most letters name: the business, and the time of writing. */
function letterTo(
  name: string,
  write: (i18n: I18n, common: { app: string; now: string }) => Letter,
): Template {
  return (i18n) => ({
    greeting: i18n.t("Hello {name},", { name }),
    ...write(i18n, { app: config().APP_NAME, now: formatInstant(new Date(), i18n.language) }),
  });
}

function describeLife(link: Link, i18n: I18n): string {
  const [lifetime, time] = [i18n.t(link.lifetime), formatInstant(link.expiresAt, i18n.language)];
  return i18n.t(
    "The link works once, for {lifetime} (until {time}). If you have several, use the newest.",
    { lifetime, time },
  );
}

export function invitationLetter(
  { name, email }: Recipient,
  link: Link,
  sender?: string,
): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("You are invited to {app}", { app }),
    lead: sender
      ? i18n.t(
          "{sender} has given you a staff account at {app}, as {email}. Choose a password to start using it.",
          { sender, app, email },
        )
      : i18n.t(
          "You have been given a staff account at {app}, as {email}. Choose a password to start using it.",
          { app, email },
        ),
    link: { label: i18n.t("Choose a password"), url: link.url },
    closing: `${describeLife(link, i18n)} ${sender ? i18n.t("If it has expired, ask {sender} for another.", { sender }) : i18n.t("If it has expired, ask an admin for another.")}`,
  }));
}

export function resetLetter({ name }: Recipient, link: Link, sender?: string): Template {
  return letterTo(name, (i18n, { app, now }) => ({
    subject: i18n.t("Reset your {app} password ({now})", { app, now }),
    lead: sender
      ? i18n.t("{sender} has sent you this link to choose a new password for {app}.", {
          sender,
          app,
        })
      : i18n.t("Use this link to choose a new password for {app}.", { app }),
    link: { label: i18n.t("Choose a new password"), url: link.url },
    closing: `${describeLife(link, i18n)} ${i18n.t("If you do not need it, ignore this message.")}`,
  }));
}

export function confirmEmailLetter({ name }: Recipient, link: Link): Template {
  return letterTo(name, (i18n, { app, now }) => ({
    subject: i18n.t("Confirm your new email for {app} ({now})", { app, now }),
    lead: i18n.t("Confirm that you want to sign in to {app} with this address from now on.", {
      app,
    }),
    link: { label: i18n.t("Confirm this address"), url: link.url },
    closing: `${describeLife(link, i18n)} ${i18n.t("If you did not ask for it, ignore this message.")}`,
  }));
}

function listPeople(people: Recipient[], i18n: I18n): string {
  const named = people.slice(0, MAX_NAMED).map(({ name, email }) => `${name} (${email})`);
  const count = people.length - named.length;
  if (count > 0) named.push(i18n.t("{count} more", { count }));
  return new Intl.ListFormat(localeOf(i18n.language)).format(named);
}

export function newAdminLetter(name: string, admins: Recipient[], sender?: string): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("There is a new admin at {app}", { app }),
    lead: sender
      ? i18n.t("{sender} gave admin access to {people}.", {
          sender,
          people: listPeople(admins, i18n),
        })
      : i18n.t("Someone at the server's command line gave admin access to {people}.", {
          people: listPeople(admins, i18n),
        }),
    closing: i18n.t(
      "Admins can add and remove anyone. If you did not expect this, sign in and check the audit trail.",
    ),
  }));
}

export function emailChangeRequestedLetter(name: string, email: string): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("A change of your {app} email was requested", { app }),
    lead: i18n.t("Someone signed in as you asked to change your email to {email}.", { email }),
    closing: i18n.t(
      "If it was not you, change your password now, which cancels the request, and tell an admin.",
    ),
  }));
}

export function emailChangedLetter(name: string, email: string): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("Your {app} email was changed", { app }),
    lead: i18n.t("From now on you sign in with {email}. Your other devices have been signed out.", {
      email,
    }),
    closing: i18n.t(TELL_AN_ADMIN),
  }));
}

export function passwordChangedLetter(name: string): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("Your {app} password was changed", { app }),
    lead: i18n.t("Your password has been changed, and your other devices have been signed out."),
    closing: i18n.t(TELL_AN_ADMIN),
  }));
}

export function temporaryPasswordLetter(name: string, lifetime: Words, sender?: string): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("You have a temporary {app} password", { app }),
    lead: i18n.t(
      "{sender} has made you a temporary password, and will tell you what it is. It works for {lifetime}. Any earlier password has stopped working, and your devices have been signed out.",
      { sender: sender ?? i18n.t("An admin"), lifetime: i18n.t(lifetime) },
    ),
    closing: i18n.t(TELL_AN_ADMIN),
  }));
}

export function adminWillHelpLetter(name: string): Template {
  return letterTo(name, (i18n, { app }) => ({
    subject: i18n.t("An admin will send you a new {app} invitation", { app }),
    lead: i18n.t(
      "You asked to reset your password, but your invitation or temporary password has lapsed, so there is none to reset. The admins can now see that you need a new invitation.",
    ),
    closing: i18n.t("If it is urgent, ask one of them. If you did not ask, ignore this message."),
  }));
}

export function testLetter(name: string): Template {
  return letterTo(name, (i18n, { app, now }) => ({
    subject: i18n.t("A test from {app}", { app }),
    lead: i18n.t("This test was asked for on {now}. Mail works.", { now }),
    closing: i18n.t("If it was in your spam folder, tell whoever looks after the server."),
  }));
}
