// Backups in the age format, so that the `age` tool opens them too.
import { createReadStream } from "node:fs";
import { open, readFile } from "node:fs/promises";
import { Readable } from "node:stream";
import { ReadableStream as NodeReadableStream } from "node:stream/web";
import { Decrypter, Encrypter } from "age-encryption";
import { OperatorError } from "~/platform/runtime/config";

const MAGIC = "age-encryption.org/v1";
/**
 * Matches a recipient that needs an age plugin, such as `age1yubikey1…`. A plain key has no second
 * 1, and `pq` and `tag` are built into age.
 */
const PLUGIN_KEY = /^age1(?!(pq|tag|tagpq)1)[a-z][a-z\d]{1,20}1/;

/** Node's `Readable.toWeb` would read ahead by thousands of chunks, which for a backup is all of it. */
const toWebStream = (source: AsyncIterable<Uint8Array>) =>
  NodeReadableStream.from(source) as unknown as ReadableStream<Uint8Array>;

export function createEncrypter(recipient: string): Encrypter {
  const encrypter = new Encrypter();
  try {
    encrypter.addRecipient(recipient);
  } catch {
    throw new OperatorError(
      PLUGIN_KEY.test(recipient)
        ? "BACKUP_RECIPIENT is the key of an age plugin, and plugin keys are not supported. Make one with age-keygen"
        : "BACKUP_RECIPIENT is not a whole age public key. Copy it again",
    );
  }
  return encrypter;
}

/** A step for `pipeline`, which passes the bytes on as they are if there is no recipient. */
export function encryptStream(
  recipient: string | undefined,
): (source: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array> {
  const encrypter = recipient && createEncrypter(recipient);
  return async function* (source) {
    yield* encrypter ? await encrypter.encrypt(toWebStream(source)) : source;
  };
}

async function isEncrypted(file: string): Promise<boolean> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(MAGIC.length)).finally(() => handle.close());
  return buffer.toString() === MAGIC;
}

/** The file's bytes, decrypted if it needs that. */
export async function openDecrypted(
  file: string,
  identityFile: string | undefined,
): Promise<Readable> {
  if (!(await isEncrypted(file))) return createReadStream(file);
  if (!identityFile)
    throw new OperatorError(`${file} is encrypted. Give its key with --identity FILE.`);
  const identities = (await readFile(identityFile, "utf8")).match(/^AGE-SECRET-KEY-\S+/gm);
  if (!identities)
    throw new OperatorError(`${identityFile} has no line that starts with AGE-SECRET-KEY-.`);
  try {
    const decrypter = new Decrypter();
    for (const identity of identities) decrypter.addIdentity(identity);
    return Readable.from(await decrypter.decrypt(toWebStream(createReadStream(file))));
  } catch {
    throw new OperatorError(
      `The key in ${identityFile} does not open ${file}: it is another's key, or the file is damaged.`,
    );
  }
}
