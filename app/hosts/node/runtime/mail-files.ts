import { existsSync } from "node:fs";
import { readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { createTransport } from "nodemailer";
import { html } from "~/mail/html";
import { toMessage, USER_HEADER } from "~/mail/message";
import type { Config } from "~/platform/runtime/config";
import type { Logger, MailFileFilter, SendMail } from "~/platform/runtime/runtime";
import { makePrivateFolder, writePrivateFile } from "../settings/data-folder";

/**
 * A MIME part with no transfer encoding. An encoding would break a link across lines for anyone who
 * reads the file in an editor.
 */
const asWritten = (type: string, content: string) => ({
  raw: `Content-Type: text/${type}; charset=utf-8\r\nContent-Transfer-Encoding: 8bit\r\n\r\n${content}`,
});

const folderOf = ({ DATA_DIR }: Config) => join(DATA_DIR, "mail");

export async function deleteMailFiles(config: Config, isUnwanted: MailFileFilter): Promise<void> {
  const folder = folderOf(config);
  for (const name of existsSync(folder) ? await readdir(folder) : []) {
    const path = join(folder, name);
    const file = await stat(path).catch(() => undefined);
    const read = () => readFile(path, "utf8").catch(() => "");
    if (file && name.includes(".eml") && (await isUnwanted({ savedAt: file.mtimeMs, read })))
      await rm(path, { force: true });
  }
}

/** Stands in for a mail server: each message becomes an .eml file in `DATA_DIR/mail`. */
export function fileSender(config: Config, logger: Logger): SendMail {
  const folder = folderOf(config);
  const transport = createTransport({ streamTransport: true, buffer: true, newline: "windows" });
  return async (mail) => {
    const { message } = await transport.sendMail({
      ...toMessage(config, mail),
      headers: {
        ...toMessage(config, mail).headers,
        ...(mail.userId && { [USER_HEADER]: mail.userId }),
      },
      text: undefined,
      html: undefined,
      alternatives: [
        asWritten("plain", mail.text),
        asWritten("html", mail.html ?? html`<pre>${mail.text}</pre>`.markup),
      ],
    });
    const file = join(folder, `${new Date().toISOString().replaceAll(":", "")}-${mail.id}.eml`);
    makePrivateFolder(folder);
    writePrivateFile(`${file}.part`, message as Buffer);
    await rename(`${file}.part`, file);
    logger.warn({ file, to: mail.to }, "SMTP_URL is not set, so mail was saved as a file");
  };
}
