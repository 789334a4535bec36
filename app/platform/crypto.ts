import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createHmac,
  randomBytes,
  timingSafeEqual,
} from "node:crypto";
import { config } from "./runtime/context";

const IV_BYTES = 12;
const TAG_BYTES = 16;

export function randomToken(bytes = 32): string {
  return randomBytes(bytes).toString("base64url");
}

/** Hashes a text. With `length`, it returns only the start of the hash, which is enough to tell a few values apart in a cookie. */
export function digest(text: string, length?: number): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, length);
}

/** Compares two secrets in constant time. */
export function isSameSecret(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

const keys = new Map<string, Buffer>();

/** Each purpose has its own key, so a value sealed for one is worthless for another. */
function keyFor(purpose: string): Buffer {
  const [secret, name] = [config().AUTH_SECRET, `gatehouse:${purpose}`];
  const key = keys.get(name + secret) ?? createHmac("sha256", secret).update(name).digest();
  keys.set(name + secret, key);
  return key;
}

/** Encrypts and authenticates a JSON value. */
export function seal(purpose: string, value: unknown): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv("aes-256-gcm", keyFor(purpose), iv);
  const encrypted = Buffer.concat([cipher.update(JSON.stringify(value), "utf8"), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), encrypted]).toString("base64url");
}

/** Returns undefined for anything that was not sealed for this purpose with this secret. */
export function unseal<T>(purpose: string, sealed: string): T | undefined {
  try {
    const bytes = Buffer.from(sealed, "base64url");
    const decipher = createDecipheriv("aes-256-gcm", keyFor(purpose), bytes.subarray(0, IV_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    const plain = [decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)), decipher.final()];
    return JSON.parse(Buffer.concat(plain).toString());
  } catch {
    return undefined;
  }
}

/** An HMAC with this install's secret, so that its input cannot be found by guessing. */
export function keyedDigest(purpose: string, text: string): string {
  return createHmac("sha256", keyFor(purpose)).update(text).digest("base64url");
}
