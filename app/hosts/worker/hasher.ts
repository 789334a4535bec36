import { randomBytes, timingSafeEqual } from "node:crypto";
import simd from "argon2id/dist/simd.wasm";
import setup, { type computeHash } from "argon2id/lib/setup.js";
import { ARGON2, type Hasher } from "~/platform/runtime/runtime";

const PHC = /^\$argon2id\$v=19\$m=(\d+),t=(\d+),p=(\d+)\$([^$]+)\$([^$]+)$/;

// The WebAssembly instance is kept for the life of the isolate, as its memory cannot be freed anyway.
let argon2id: computeHash | undefined;

async function derive(
  password: string,
  salt: Buffer,
  memorySize: number,
  passes: number,
  parallelism: number,
  tagLength: number,
): Promise<Buffer> {
  const instantiate = async (imports: WebAssembly.Imports) => ({
    module: simd,
    instance: new WebAssembly.Instance(simd, imports),
  });
  argon2id ??= await setup(instantiate, instantiate);
  return Buffer.from(
    argon2id({ password: Buffer.from(password), salt, memorySize, passes, parallelism, tagLength }),
  );
}

const unpadded = (bytes: Buffer) => bytes.toString("base64").replaceAll("=", "");

/** Argon2id in WebAssembly, in the same format as the Node host's native one. */
export const hasher: Hasher = {
  async hash(password) {
    const { memoryKiB, passes, lanes } = ARGON2;
    const salt = randomBytes(16);
    const tag = await derive(password, salt, memoryKiB, passes, lanes, 32);
    return `$argon2id$v=19$m=${memoryKiB},t=${passes},p=${lanes}$${unpadded(salt)}$${unpadded(tag)}`;
  },
  async verify(hash, password) {
    const [, memory, passes, lanes, salt, tag] = PHC.exec(hash) ?? [];
    if (!salt || !tag) return false;
    const expected = Buffer.from(tag, "base64");
    const actual = await derive(
      password,
      Buffer.from(salt, "base64"),
      Number(memory),
      Number(passes),
      Number(lanes),
      expected.length,
    );
    return timingSafeEqual(actual, expected);
  },
  // Hashing is synchronous on Workers, so it needs no queue.
  enqueue: (work) => work(),
};
