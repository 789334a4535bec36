import {
  chownSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { randomToken } from "~/platform/crypto";
import { OperatorError } from "~/platform/runtime/config";

/** Gives a file that root made to the owner of its folder, so that the service can still read it. */
export function chownToFolderOwner(path: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = statSync(dirname(path));
  if (uid !== 0) chownSync(path, uid, gid);
}

/** Writes a file that only the service can read. */
export function writePrivateFile(path: string, content: string | Buffer): void {
  writeFileSync(path, content, { mode: 0o600 });
  chownToFolderOwner(path);
}

export function makePrivateFolder(path: string): void {
  if (existsSync(path)) return;
  makePrivateFolder(dirname(path));
  mkdirSync(path, { recursive: true, mode: 0o700 });
  chownToFolderOwner(path);
}

export function readFileOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "";
    throw error;
  }
}

/** Linking is atomic and never overwrites, so processes that race agree on one whole file. */
function createOnce(path: string): void {
  makePrivateFolder(dirname(path));
  const draft = `${path}.${crypto.randomUUID()}`;
  try {
    writeFileSync(draft, `${randomToken()}\n`, { mode: 0o600, flush: true });
    chownToFolderOwner(draft);
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Reads a random secret kept in `DATA_DIR`, making it the first time. */
export function storedSecret(dataDir: string, name: string): string {
  const path = join(dataDir, name);
  try {
    if (!existsSync(path)) createOnce(path);
    return readFileSync(path, "utf8").trim();
  } catch (error) {
    throw new OperatorError(`DATA_DIR cannot be used: ${(error as Error).message}`);
  }
}
