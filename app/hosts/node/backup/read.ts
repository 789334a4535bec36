import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { OperatorError } from "~/platform/runtime/config";
import { END_OF_TABLE, FORMAT, type Header, headerSchema, VERSION } from "./format";

export interface BackupReader {
  header: Header;
  /** The next table's rows, each with its line end. */
  rows(): AsyncGenerator<string>;
  /** Reads to the end, which is where gzip's checksum is. */
  finish(): Promise<void>;
}

const damaged = (file: string) =>
  new OperatorError(`${file} is damaged, or is not a Gatehouse backup.`);

async function* linesOf(file: string): AsyncGenerator<string> {
  // Errors reach the loop below through the last stream.
  const text = pipeline(createReadStream(file), createGunzip(), () => {}).setEncoding("utf8");
  let partial = "";
  try {
    for await (const chunk of text) {
      const lines = (partial + chunk).split("\n");
      partial = lines.pop() ?? "";
      yield* lines;
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith("Z_") ? damaged(file) : error;
  }
}

function parseHeader(file: string, line: string): Header {
  if (!line.startsWith(`{"format":"${FORMAT}"`)) throw damaged(file);
  const header = JSON.parse(line);
  if (header.version > VERSION) throw newerBackup();
  return headerSchema.parse(header);
}

export function newerBackup(): OperatorError {
  return new OperatorError(
    "The backup was made by a newer release of Gatehouse. Upgrade Gatehouse to restore it.",
  );
}

export async function openBackup(file: string): Promise<BackupReader> {
  const lines = linesOf(file);
  async function nextLine(): Promise<string> {
    const { done, value } = await lines.next();
    if (done) throw damaged(file);
    return value;
  }
  return {
    header: parseHeader(file, await nextLine()),
    async *rows() {
      for (let line = await nextLine(); line !== END_OF_TABLE; line = await nextLine()) {
        yield `${line}\n`;
      }
    },
    async finish() {
      if (!(await lines.next()).done) throw damaged(file);
    },
  };
}
