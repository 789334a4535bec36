import { config } from "~/platform/runtime/context";
import type { Letter } from "./layout";

const TELL_AN_ADMIN = "If you did not expect this, tell an admin straight away.";

export function invitationLetter(name: string, url: string): Letter {
  const { APP_NAME } = config();
  return {
    subject: `You are invited to ${APP_NAME}`,
    greeting: `Hello ${name},`,
    lead: `You have been given a staff account on ${APP_NAME}. Choose a password to start using it.`,
    link: { label: "Choose a password", url },
    closing: "The link works once, for 7 days. After that, ask an admin for a new one.",
  };
}

export function resetLetter(name: string, url: string): Letter {
  const { APP_NAME } = config();
  return {
    subject: `Reset your ${APP_NAME} password`,
    greeting: `Hello ${name},`,
    lead: `Use this link to choose a new password for ${APP_NAME}.`,
    link: { label: "Choose a new password", url },
    closing: "The link works once, for one hour. If you do not need it, ignore this message.",
  };
}

export function confirmEmailLetter(name: string, url: string): Letter {
  const { APP_NAME } = config();
  return {
    subject: `Confirm your new email for ${APP_NAME}`,
    greeting: `Hello ${name},`,
    lead: `Confirm that you want to sign in to ${APP_NAME} with this address from now on.`,
    link: { label: "Confirm this address", url },
    closing: "The link works once, for one hour. If you did not ask for it, ignore this message.",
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
    lead: `From now on you sign in with ${newEmail}.`,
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
