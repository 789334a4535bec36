import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { OperatorError } from "~/platform/runtime/config";
import { openDecrypted } from "./encryption";
import {
  BACKUP_FORMAT,
  BACKUP_VERSION,
  type BackupHeader,
  END_OF_TABLE,
  headerSchema,
} from "./format";

export interface BackupReader {
  header: BackupHeader;
  /** The next table's rows, in pieces of any size, so that a huge row is never held whole. */
  rows(): AsyncGenerator<Buffer>;
  /** Reads to the end, which is where gzip's checksum is. */
  finish(): Promise<void>;
}

const damaged = (file: string) =>
  new OperatorError(`${file} is damaged, or is not a Gatehouse backup.`);

const TABLE_END = Buffer.from(`\n${END_OF_TABLE}\n`);
const MAX_HEADER_BYTES = 16 * 1024 * 1024;

async function* chunksOf(file: string, identityFile: string | undefined): AsyncGenerator<Buffer> {
  const source = await openDecrypted(file, identityFile);
  try {
    // `pipeline` passes any stream's error on to the last stream, which throws it here.
    yield* pipeline(source, createGunzip({ chunkSize: 65_536 }), () => {});
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? error : damaged(file);
  }
}

function parseHeader(file: string, line: string): BackupHeader {
  if (!line.startsWith(`{"format":"${BACKUP_FORMAT}"`)) throw damaged(file);
  const header = JSON.parse(line);
  if (header.version > BACKUP_VERSION) throw backupTooNewError();
  return headerSchema.parse(header);
}

export function backupTooNewError(): OperatorError {
  return new OperatorError(
    "The backup was made by a newer release of Gatehouse. Upgrade Gatehouse to restore it.",
  );
}

export async function openBackup(file: string, identityFile?: string): Promise<BackupReader> {
  const chunks = chunksOf(file, identityFile);
  /** Between tables, the buffer starts with the line end of the previous table's last row. */
  let unread = Buffer.alloc(0);
  async function readMore(): Promise<void> {
    const { done, value } = await chunks.next();
    if (done) throw damaged(file);
    unread = Buffer.concat([unread, value]);
  }
  function take(length: number): Buffer {
    const taken = unread.subarray(0, length);
    unread = unread.subarray(length);
    return taken;
  }

  while (!unread.includes("\n") && unread.length < MAX_HEADER_BYTES) await readMore();
  return {
    header: parseHeader(file, take(unread.indexOf("\n")).toString()),
    async *rows() {
      while (unread.length < TABLE_END.length) await readMore();
      const isEmpty = unread.indexOf(TABLE_END) === 0;
      take(1);
      if (!isEmpty) {
        while (!unread.includes(TABLE_END)) {
          // The last few bytes are held back, as they may be the start of the end-of-table mark.
          if (unread.length > TABLE_END.length) yield take(unread.length - TABLE_END.length);
          await readMore();
        }
        yield take(unread.indexOf(TABLE_END) + 1);
      }
      take(END_OF_TABLE.length);
    },
    async finish() {
      if (unread.length > 1 || !(await chunks.next()).done) throw damaged(file);
    },
  };
}
