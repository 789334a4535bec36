// A workbook is a zip file of XML. We read that XML ourselves, as a stream: the libraries that see
// hidden rows and struck-out cells hold the whole workbook in memory, and block while they read it.

import { Unzip, UnzipInflate } from "fflate";
import { Parser } from "saxen";
import { invalidInput } from "~/auth/errors";
import { pause } from "~/platform/pause";
import { MAX_UNPACKED_MB, MB } from "../limits";

/** Each XML file in the workbook by its path, in pieces. */
export type Archive = Map<string, Uint8Array[]>;

/** Deflate can make a thousand times this from it, so the limit is never far overshot. */
const STEP_BYTES = 4096;
const PARSE_STEP_BYTES = 32 * 1024;

export function tooLarge(how: string): Error {
  return invalidInput(
    `The workbook ${how}. Copy just the list into a new workbook, or save it as CSV`,
    "file",
  );
}

/** Counts what really comes out, since the sizes that a zip file states may be false. */
export async function unpack(file: Uint8Array): Promise<Archive> {
  const archive: Archive = new Map();
  let size = 0;
  const unzip = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    const chunks: Uint8Array[] = [];
    archive.set(entry.name, chunks);
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      size += chunk.length;
      chunks.push(chunk);
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < file.length; at += STEP_BYTES) {
    unzip.push(file.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= file.length);
    if (size > MAX_UNPACKED_MB * MB) throw tooLarge(`unpacks to more than ${MAX_UNPACKED_MB} MB`);
    await pause();
  }
  return archive;
}

type Attributes = Record<string, string | undefined>;

/** Names come without their namespace prefixes. `parents` ends with the element that is open. */
export interface Visitor {
  open?(name: string, attributes: Attributes, parents: string[]): void;
  text?(text: string, parents: string[]): void;
  close?(name: string): void;
  isDone?(): boolean;
}

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";

/** Walks one XML file of the workbook. A file that is not there has no elements. */
export async function walk(archive: Archive, path: string, visitor: Visitor): Promise<void> {
  const parents: string[] = [];
  const parser = new Parser()
    .on("openTag", (name, read, decode) => {
      const attributes: Attributes = {};
      for (const [key, value] of Object.entries(read())) attributes[localName(key)] = decode(value);
      visitor.open?.(localName(name), attributes, parents);
      parents.push(localName(name));
    })
    .on("text", (text, decode) => visitor.text?.(decode(text), parents))
    .on("cdata", (text) => visitor.text?.(text, parents))
    .on("closeTag", () => {
      const name = parents.pop() ?? "";
      visitor.close?.(name);
    });
  const decoder = new TextDecoder();
  const chunks = archive.get(path);
  for (const chunk of chunks ?? []) {
    for (let at = 0; at < chunk.length; at += PARSE_STEP_BYTES) {
      parser.write(decoder.decode(chunk.subarray(at, at + PARSE_STEP_BYTES), { stream: true }));
      if (visitor.isDone?.()) return;
      await pause();
    }
  }
  if (chunks) parser.end();
}
