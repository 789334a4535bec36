import { config } from "~/platform/runtime/context";
import { formatInstant } from "~/platform/time";
import { listOf } from "~/text";
import type { Letter } from "./layout";

const MAX_NAMED = 10;
const TELL_AN_ADMIN = "If you did not expect this, tell an admin straight away.";

interface Recipient {
  name: string;
  email: string;
}

interface Link {
  url: string;
  expiresAt: Date;
  /** In words. */
  lifetime: string;
}

function describeLife({ expiresAt, lifetime }: Link): string {
  return `The link works once, for ${lifetime} (until ${formatInstant(expiresAt)}). If you have several, use the newest.`;
}

export function invitationLetter({ name, email }: Recipient, link: Link, sender?: string): Letter {
  const { APP_NAME } = config();
  return {
    subject: `You are invited to ${APP_NAME}`,
    greeting: `Hello ${name},`,
    lead: `${sender ? `${sender} has given you` : "You have been given"} a staff account at ${APP_NAME}, as ${email}. Choose a password to start using it.`,
    link: { label: "Choose a password", url: link.url },
    closing: `${describeLife(link)} If it has expired, ask ${sender ?? "an admin"} for another.`,
  };
}

export function resetLetter({ name }: Recipient, link: Link, sender?: string): Letter {
  const { APP_NAME } = config();
  return {
    subject: `Reset your ${APP_NAME} password (${formatInstant(new Date())})`,
    greeting: `Hello ${name},`,
    lead: `${sender ? `${sender} has sent you` : "Use"} this link to choose a new password for ${APP_NAME}.`,
    link: { label: "Choose a new password", url: link.url },
    closing: `${describeLife(link)} If you do not need it, ignore this message.`,
  };
}

export function confirmEmailLetter({ name }: Recipient, link: Link): Letter {
  const { APP_NAME } = config();
  return {
    subject: `Confirm your new email for ${APP_NAME} (${formatInstant(new Date())})`,
    greeting: `Hello ${name},`,
    lead: `Confirm that you want to sign in to ${APP_NAME} with this address from now on.`,
    link: { label: "Confirm this address", url: link.url },
    closing: `${describeLife(link)} If you did not ask for it, ignore this message.`,
  };
}

export function newAdminLetter(name: string, admins: Recipient[], by: string | undefined): Letter {
  const named = admins.map((admin) => `${admin.name} (${admin.email})`);
  return {
    subject: `There is a new admin at ${config().APP_NAME}`,
    greeting: `Hello ${name},`,
    lead: `${by ?? "Someone at the server's command line"} gave admin access to ${listOf(named, MAX_NAMED)}.`,
    closing:
      "Admins can add and remove anyone. If you did not expect this, sign in and check the audit trail.",
  };
}

export function emailChangeRequestedLetter(name: string, newEmail: string): Letter {
  return {
    subject: `A change of your ${config().APP_NAME} email was requested`,
    greeting: `Hello ${name},`,
    lead: `Someone signed in as you asked to change your email to ${newEmail}.`,
    closing:
      "If it was not you, change your password now, which cancels the request, and tell an admin.",
  };
}

export function emailChangedLetter(name: string, newEmail: string): Letter {
  return {
    subject: `Your ${config().APP_NAME} email was changed`,
    greeting: `Hello ${name},`,
    lead: `From now on you sign in with ${newEmail}. Your other devices have been signed out.`,
    closing: TELL_AN_ADMIN,
  };
}

export function passwordChangedLetter(name: string): Letter {
  return {
    subject: `Your ${config().APP_NAME} password was changed`,
    greeting: `Hello ${name},`,
    lead: "Your password has been changed, and your other devices have been signed out.",
    closing: TELL_AN_ADMIN,
  };
}

export function temporaryPasswordLetter(name: string, lifetime: string, by?: string): Letter {
  return {
    subject: `You have a temporary ${config().APP_NAME} password`,
    greeting: `Hello ${name},`,
    lead: `${by ?? "An admin"} has made you a temporary password, and will tell you what it is. It works for ${lifetime}. Any earlier password has stopped working, and your devices have been signed out.`,
    closing: TELL_AN_ADMIN,
  };
}

export function adminWillHelpLetter(name: string): Letter {
  return {
    subject: `An admin will send you a new ${config().APP_NAME} invitation`,
    greeting: `Hello ${name},`,
    lead: "You asked to reset your password, but your invitation or temporary password has lapsed, so there is none to reset. The admins can now see that you need a new invitation.",
    closing: "If it is urgent, ask one of them. If you did not ask, ignore this message.",
  };
}

export function testLetter(name: string): Letter {
  return {
    subject: `A test from ${config().APP_NAME}`,
    greeting: `Hello ${name},`,
    lead: `This test was asked for on ${formatInstant(new Date())}. Mail works.`,
    closing: "If it was in your spam folder, tell whoever looks after the server.",
  };
}
