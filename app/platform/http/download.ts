import { today } from "../time";

const HOLD_BYTES = 16 * 1024 * 1024;

/**
 * Some proxies end a broken download as if it were whole. So a file is sent only once it is all
 * there, and a failure is an error page. Only what is too large for that goes out as it comes.
 */
async function holdBack(stream: ReadableStream<Uint8Array>): Promise<BodyInit> {
  const reader = stream.getReader();
  const held: Uint8Array[] = [];
  for (let size = 0; size < HOLD_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return Buffer.concat(held);
    held.push(value);
    size += value.length;
  }
  return new ReadableStream<Uint8Array>(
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
}

export async function csvDownload(
  name: string,
  file: string | ReadableStream<Uint8Array>,
): Promise<Response> {
  const body = typeof file === "string" ? Buffer.from(file) : await holdBack(file);
  return new Response(body, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${name}-${today()}.csv"`,
      ...(body instanceof Buffer && { "Content-Length": String(body.length) }),
    },
  });
}
