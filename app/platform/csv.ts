import { AsyncLocalStorage } from "node:async_hooks";
import { stringify } from "csv-stringify/sync";
import { isInTransaction } from "./database";

/** Without a byte-order mark, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = "\ufeff";
const CUT_SHORT = "INCOMPLETE: the export failed here, and some rows are missing. Export again.";

type Rows = (string | null | undefined)[][];

/**
 * Matches a cell that a spreadsheet would not keep as text: a formula, or digits that it would
 * shorten or round. Leading apostrophes match too, so that the escape can be undone.
 */
const NOT_PLAIN_TEXT = /^'*([=+\-@\t\r＝＋－＠]|0\d+$|\d{12,}$)/;

function guardCell(text: string): string {
  return NOT_PLAIN_TEXT.test(text) ? `'${text}` : text;
}

export function removeFormulaEscape(text: string): string {
  return text.startsWith("'") && NOT_PLAIN_TEXT.test(text) ? text.slice(1) : text;
}

export function csvLines(rows: Rows): string {
  return stringify(
    rows.map((cells) => cells.map((cell) => guardCell(cell ?? ""))),
    // Cells with these characters are quoted, so that a spreadsheet that splits on them cannot start a
    // formula in mid-cell.
    { record_delimiter: "windows", quoted_match: /[;\t]/ },
  );
}

/** A CSV file that reads each batch of rows only when its reader is ready for it. */
export async function csvStream(
  headings: string[],
  batches: AsyncIterable<Rows>,
): Promise<ReadableStream<Uint8Array>> {
  async function* pieces(): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + csvLines([headings]);
    try {
      for await (const rows of batches) yield csvLines(rows);
    } catch (error) {
      // This last line warns anyone who keeps the partial file.
      yield csvLines([[CUT_SHORT]]);
      throw error;
    }
  }
  const unread = pieces();
  // The host reads the stream after the request has returned, so the context is bound here.
  const next = AsyncLocalStorage.bind(() => unread.next());
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await next();
        if (done) controller.close();
        else controller.enqueue(Buffer.from(value));
      },
    },
    { highWaterMark: 0 },
  );
  // A transaction may have ended by the time that the stream is read.
  return isInTransaction() ? (await new Response(stream).blob()).stream() : stream;
}
