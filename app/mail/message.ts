import type { SendMailOptions } from "nodemailer";
import type { Config } from "~/platform/runtime/config";
import type { Mail } from "~/platform/runtime/runtime";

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
