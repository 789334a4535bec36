import { createTransport, type SendMailOptions } from "nodemailer";
import type { Config } from "~/platform/config";
import type { Mail, SendMail } from "~/platform/runtime";

export interface Failure {
  /** `permanent` and `deferred` concern one message; an `outage` concerns them all. */
  kind: "permanent" | "deferred" | "outage";
  reason: string;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const AUTHENTICATION_REQUIRED = 530;

export function toMessage(config: Config, { id, to, ...content }: Mail): SendMailOptions {
  const { hostname } = new URL(config.APP_URL);
  return {
    ...content,
    from: config.MAIL_FROM ?? { name: config.APP_NAME, address: `no-reply@${hostname}` },
    to: { name: "", address: to },
    // The same on every attempt, so a mailbox can drop a copy sent again after a crash.
    messageId: `<${id}@${hostname}>`,
    headers: { "Auto-Submitted": "auto-generated" },
  };
}

export function smtpSender(config: Config, url: string): SendMail {
  const { username, hostname } = new URL(url);
  const transport = createTransport({
    url,
    // A password does not cross a network in the clear.
    requireTLS: username !== "" && !LOOPBACK.test(hostname),
    connectionTimeout: 10_000,
    greetingTimeout: 10_000,
    socketTimeout: 20_000,
  });
  return async (mail) => {
    await transport.sendMail(toMessage(config, mail));
  };
}

export function classifyFailure(error: unknown): Failure {
  const { message, code, responseCode } = error as Error & { code?: string; responseCode?: number };
  // A spam filter may quote the link it objects to.
  const reason = String(message)
    .replace(/token=\S+/g, "token=…")
    .replace(/\p{Cc}+/gu, " ")
    .slice(0, 300);
  const isAboutThisMessage = code === "EENVELOPE" || code === "EMESSAGE";
  if (!isAboutThisMessage || responseCode === AUTHENTICATION_REQUIRED) {
    return { kind: "outage", reason };
  }
  return { kind: (responseCode ?? 500) >= 500 ? "permanent" : "deferred", reason };
}
