import { today } from "../time";

const HOLD_BYTES = 16 * 1024 * 1024;

/**
 * Some proxies end a broken download as if it were whole. So a file is buffered until it is
 * complete, and a failure becomes an error page. Only a file that is too large to buffer is
 * streamed.
 */
export async function csvDownload(
  name: string,
  file: ReadableStream<Uint8Array>,
): Promise<Response> {
  const reader = file.getReader();
  const held: Uint8Array[] = [];
  let size = 0;
  while (size < HOLD_BYTES) {
    const { done, value } = await reader.read();
    if (done) break;
    held.push(value);
    size += value.length;
  }
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = held.shift() ?? (await reader.read()).value;
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      },
      cancel: (reason) => reader.cancel(reason),
    },
    { highWaterMark: 0 },
  );
  return new Response(body, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${name}-${today()}.csv"`,
      ...(size < HOLD_BYTES && { "Content-Length": String(size) }),
    },
  });
}
