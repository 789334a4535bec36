import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { OperatorError } from "~/platform/runtime/config";

async function askAtTerminal(label: string, { isSecret }: { isSecret: boolean }): Promise<string> {
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({
    input: process.stdin,
    output: isSecret ? silent : process.stderr,
    terminal: true,
  });
  const closed = new Promise<never>((_, reject) =>
    terminal.once("close", () => reject(new OperatorError("Interrupted."))),
  );
  try {
    if (isSecret) process.stderr.write(`${label} (not shown): `);
    return await Promise.race([closed, terminal.question(`${label}: `)]);
  } finally {
    terminal.close();
    if (isSecret) process.stderr.write("\n");
  }
}

export function promptLine(label: string, flag: string): Promise<string> {
  if (!process.stdin.isTTY) {
    throw new OperatorError(`${flag} is required when there is no terminal to ask at.`);
  }
  return askAtTerminal(label, { isSecret: false });
}

/** Reads a password from the terminal or standard input. As an argument it would show in `ps` and in the shell's history. */
export async function promptPassword(): Promise<string> {
  if (process.stdin.isTTY) return askAtTerminal("Password", { isSecret: true });
  return (await text(process.stdin)).replace(/\r?\n$/, "");
}
