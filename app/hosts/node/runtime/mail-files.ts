import { rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createTransport } from "nodemailer";
import { html } from "~/mail/html";
import { toMessage } from "~/mail/message";
import type { Config } from "~/platform/runtime/config";
import type { Logger, SendMail } from "~/platform/runtime/runtime";
import { giveToFolderOwner, makePrivateFolder } from "../settings/data-folder";

/** A part with no transfer encoding, which would break a link across lines for anyone with an editor. */
const asWritten = (type: string, content: string) => ({
  raw: `Content-Type: text/${type}; charset=utf-8\r\nContent-Transfer-Encoding: 8bit\r\n\r\n${content}`,
});

/** Stands in for a mail server: each message becomes an .eml file in `DATA_DIR/mail`. */
export function fileSender(config: Config, logger: Logger): SendMail {
  const folder = join(config.DATA_DIR, "mail");
  const transport = createTransport({ streamTransport: true, buffer: true, newline: "windows" });
  return async (mail) => {
    const { message } = await transport.sendMail({
      ...toMessage(config, mail),
      text: undefined,
      html: undefined,
      alternatives: [
        asWritten("plain", mail.text),
        asWritten("html", mail.html ?? html`<pre>${mail.text}</pre>`.markup),
      ],
    });
    const file = join(folder, `${new Date().toISOString().replaceAll(":", "")}-${mail.id}.eml`);
    makePrivateFolder(folder);
    await writeFile(`${file}.part`, message, { mode: 0o600 });
    giveToFolderOwner(`${file}.part`);
    await rename(`${file}.part`, file);
    logger.warn({ file, to: mail.to }, "SMTP_URL is not set, so mail was saved as a file");
  };
}
