import type { SendMailOptions } from "nodemailer";
import { encodeWord } from "nodemailer/lib/mime-funcs";
import type { Config } from "~/platform/runtime/config";
import type { Mail } from "~/platform/runtime/runtime";

/** In mail that is saved as a file, it holds the recipient's id, by which an erasure finds the file. */
export const USER_HEADER = "X-Gatehouse-User";

export function toMessage(config: Config, mail: Mail): SendMailOptions {
  const { id, userId, to, replyTo, ...content } = mail;
  const { hostname } = new URL(config.APP_URL);
  const address = config.MAIL_FROM ?? `no-reply@${hostname}`;
  return {
    ...content,
    // Left as it is, a subject that looks encoded would be decoded by the reader's mail program.
    subject: content.subject.includes("=?")
      ? encodeWord(content.subject, "B", 52)
      : content.subject,
    from: address.includes("<") ? address : { name: config.APP_NAME, address },
    to: { name: "", address: to },
    replyTo: replyTo && { name: "", address: replyTo },
    // The same on every attempt, so a mailbox can drop a copy sent again after a crash.
    messageId: `<${id}@${hostname}>`,
    // The second header stops Gmail from threading messages that look alike, and hiding the newest.
    headers: { "Auto-Submitted": "auto-generated", "X-Entity-Ref-ID": id },
  };
}
