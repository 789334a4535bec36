import { requestContext } from "../runtime/context";
import { log } from "../runtime/log";
import { HttpError } from "./http-error";
import { normalizeRoutePattern } from "./local-path";

const FORM_LIMIT_BYTES = 64 * 1024;
/** 0.5 Mbit/s: a phone with a weak signal. */
const SLOW_BYTES_A_SECOND = 62_500;

async function exceeds(request: Request, limit: number): Promise<boolean> {
  const declared = request.headers.get("content-length");
  if (declared !== null) return Number(declared) > limit;

  const reader = request.clone().body?.getReader();
  for (let size = 0; reader && size <= limit; ) {
    const { done, value } = await reader.read();
    if (done) return false;
    size += value.length;
  }
  return reader !== undefined;
}

/** Refuses a body over 64 KB, chunked or not. On some routes, `uploads` makes room for files on top of that. */
export function limitBodies(
  uploads: Record<string, { bytes: number; message: string; seconds?: number }>,
): (args: { request: Request; pattern: string }) => Promise<void> {
  return async ({ request, pattern }) => {
    const upload = uploads[normalizeRoutePattern(pattern)];
    if (upload)
      requestContext().allowSeconds?.(upload.seconds ?? 30 + upload.bytes / SLOW_BYTES_A_SECOND);
    if (!request.body || !(await exceeds(request, FORM_LIMIT_BYTES + (upload?.bytes ?? 0)))) return;
    log("warn", "Body too large", { route: pattern });
    throw new HttpError(
      413,
      upload?.message ?? /* i18n */ "That form is larger than the 64 KB allowed.",
    );
  };
}

/** Makes a body that `request.json()` or `formData()` cannot read a 400, as the fault is the sender's. */
export function refuseUnreadableBody(request: Request): void {
  const refuse = (what: string) => (error: Error) => {
    const isOurs = error instanceof HttpError || error.cause instanceof HttpError;
    if (isOurs || /unusable|already been (read|used)/i.test(error.message)) throw error;
    throw new HttpError(400, `The body of that request is not ${what}.`);
  };
  const [json, formData] = [request.json.bind(request), request.formData.bind(request)];
  request.json = () => json().catch(refuse("JSON"));
  request.formData = () => formData().catch(refuse("a form"));
}
