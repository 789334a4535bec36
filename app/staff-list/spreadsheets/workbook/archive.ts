// A workbook is a zip file of XML. We read that XML ourselves, because the libraries that see hidden
// rows and struck-out cells put no limit on the memory that they use.

import { Unzip, UnzipInflate } from "fflate";
import { Parser } from "saxen";
import { MAX_UNPACKED_MB, MB } from "../limits";
import { requireAtMost } from "../size";

/** Each XML file in the workbook by its path, in pieces. */
export type Archive = Map<string, Uint8Array[]>;

/** Deflate can make a thousand times this from it, so the limit is never far overshot. */
const STEP_BYTES = 4096;

/** Counts what really comes out, since the sizes that a zip file states may be false. */
export function unpack(file: Uint8Array): Archive {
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
    requireAtMost(MAX_UNPACKED_MB, "MB once it is unpacked", size / MB);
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
export function walk(archive: Archive, path: string, visitor: Visitor): void {
  const parents: string[] = [];
  const parser: Parser = new Parser()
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
      if (visitor.isDone?.()) parser.stop();
    });
  const chunks = archive.get(path);
  if (chunks) parser.parse(Buffer.concat(chunks).toString());
}
