/**
 * Three kinds concern one message: `permanent`, `deferred`, and `unconfirmed`, which was handed
 * over but never acknowledged. Two concern them all: an `outage`, and a server that is up but has
 * `blocked` us, over the login, the sender or a quota.
 */
export type FailureKind = "permanent" | "deferred" | "unconfirmed" | "outage" | "blocked";

export class MailFailure extends Error {
  readonly kind: FailureKind;

  constructor(kind: FailureKind, reason: string) {
    // A spam filter may quote the link it objects to.
    super(
      reason
        .replace(/token=\S+/g, "token=…")
        .replace(/\p{Cc}+/gu, " ")
        .slice(0, 300),
    );
    this.kind = kind;
  }
}

interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

const CLOSING_DOWN = 421;
const LOGIN_REFUSALS = [530, 534, 535, 538];
const MAILBOX_FULL =
  /\b[45]\.2\.2\b|mailbox.{0,20}(full|quota)|(recipient|user|account).{0,30}over quota/i;
/** Many servers hold back a refusal of the sender until they have the recipient, or the message. */
const ABOUT_THE_SENDER = new RegExp(
  [
    String.raw`\b[45]\.(4\.5|1\.[78]|7\.(8|9|14|2[0-7]|57|60)|2\.252)\b`,
    "quota|throttl|rate.?limit|(sending|daily|hourly|message|relay) (limit|rate)|limit (exceeded|reached)",
    "too many (messages|mails|emails|connections)|exceeded the max\\w* emails|insufficient credits",
    "sender (address|identity|domain|verif|rejected|not|denied)|from.{0,2}address|send.?as|not verified|unverified",
    "relay(ing)? (access )?(is )?(denied|not)|unable to relay|(helo|ehlo) command|client host|authenticat",
  ].join("|"),
  "i",
);
const TOO_LARGE = /\b[45]\.(3\.4|2\.3)\b|\bsize\b/i;

function kindOf(error: SmtpError, wasHandedOver: boolean): FailureKind {
  const { code, command, responseCode } = error;
  // The recipient's own address must not be mistaken for the server's words.
  const words = (error.response ?? "").replace(/\S+@\S+/g, "");
  const isRefusal = code === "EENVELOPE" || code === "EMESSAGE";
  if (responseCode === undefined) {
    if (isRefusal) return "permanent";
    return wasHandedOver ? "unconfirmed" : "outage";
  }
  if (responseCode === CLOSING_DOWN) return "outage";
  if (!isRefusal) return responseCode >= 500 ? "blocked" : "outage";
  if (MAILBOX_FULL.test(words)) return "deferred";
  const isAboutUs =
    command === "MAIL FROM" ||
    LOGIN_REFUSALS.includes(responseCode) ||
    ABOUT_THE_SENDER.test(words);
  if (isAboutUs && !TOO_LARGE.test(words)) return "blocked";
  return responseCode >= 500 ? "permanent" : "deferred";
}

export function toFailure(error: unknown, wasHandedOver = false): MailFailure {
  if (error instanceof MailFailure) return error;
  return new MailFailure(
    kindOf(error as SmtpError, wasHandedOver),
    String((error as Error).message),
  );
}
