import { chownSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fileSender } from "~/hosts/node/runtime/mail-files";
import { completeConfig, readSettings } from "~/platform/runtime/config";
import { SECRET, tempFolder } from "../support/process";

const SERVICE_USER = 65534;

test.runIf(process.getuid() === 0)(
  "mail that root saves belongs to the folder's owner",
  async () => {
    const DATA_DIR = tempFolder();
    onTestFinished(() => rmSync(DATA_DIR, { recursive: true }));
    chownSync(DATA_DIR, SERVICE_USER, SERVICE_USER);
    const send = fileSender(completeConfig(readSettings({ DATA_DIR, AUTH_SECRET: SECRET })), {
      warn() {},
    });
    await send({ id: "1", to: "ann@example.com", subject: "Hello", text: "Hello" });
    const made = readdirSync(DATA_DIR, { recursive: true });
    expect(made.map((name) => statSync(join(DATA_DIR, name)).uid)).toEqual([
      SERVICE_USER,
      SERVICE_USER,
    ]);
  },
);
