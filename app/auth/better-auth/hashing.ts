import { runtime } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { AuthError } from "../errors";

async function inQueue<T>(work: () => Promise<T>): Promise<T> {
  const result = runtime().hasher.enqueue(work);
  if (result !== undefined) return result;
  log("warn", "Hashing queue is full");
  throw new AuthError("AUTH_BUSY", { retryAfterSeconds: 2 });
}

/** Passwords are normalised to NFKC, because keyboards disagree on how to encode a letter with an accent. */
export function hashPassword(password: string): Promise<string> {
  const { hasher } = runtime();
  return inQueue(() => hasher.hash(password.normalize("NFKC")));
}

export function verifyPassword(hash: string, password: string): Promise<boolean> {
  const { hasher } = runtime();
  return inQueue(() => hasher.verify(hash, password.normalize("NFKC")));
}
