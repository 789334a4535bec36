import { MaxPartsExceededError, parseMultipartRequest } from "@remix-run/multipart-parser";
import { HttpError } from "~/platform/http/http-error";
import { mapYielding } from "~/platform/pause";
import { requestContext } from "~/platform/runtime/context";
import { MAX_FIELDS, TOO_MANY_FIELDS, UNREADABLE_FORM } from "./limits";

const PARSED = Symbol("this request's form");
const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data)/;
/** The route's limit on the size of the body has been applied already. */
const MULTIPART_LIMITS = {
  maxTotalSize: Number.POSITIVE_INFINITY,
  maxFileSize: Number.POSITIVE_INFINITY,
  maxParts: MAX_FIELDS,
};

async function parseUrlEncoded(request: Request): Promise<FormData> {
  const text = await request.text();
  if (text.split("&", MAX_FIELDS + 1).length > MAX_FIELDS)
    throw new HttpError(400, TOO_MANY_FIELDS);
  const form = new FormData();
  for (const [name, value] of new URLSearchParams(text)) form.append(name, value);
  return form;
}

/** Node's own `formData` copies a file several times, and blocks other requests. */
async function parseMultipart(request: Request): Promise<FormData> {
  const form = new FormData();
  for await (const part of parseMultipartRequest(request, MULTIPART_LIMITS)) {
    if (!part.name) continue;
    if (!part.isFile) form.append(part.name, part.text);
    else {
      const pieces = await mapYielding(part.content, (bytes) => new Blob([bytes as BlobPart]));
      form.append(part.name, new File(pieces, part.filename ?? "", { type: part.mediaType }));
    }
  }
  return form;
}

async function parse(request: Request): Promise<FormData> {
  const [type] = FORM_TYPE.exec(request.headers.get("content-type") ?? "") ?? [];
  try {
    if (type) return await (type.startsWith("multi") ? parseMultipart : parseUrlEncoded)(request);
  } catch (error) {
    if (error instanceof MaxPartsExceededError) throw new HttpError(400, TOO_MANY_FIELDS);
    // A body that arrived too slowly keeps its own error, which is a 408.
    const cause = (error as Error).cause ?? error;
    if (cause instanceof HttpError) throw cause;
  }
  throw new HttpError(400, UNREADABLE_FORM);
}

/** For middleware: the posted form, if there is one. The action can still read the body in any way. */
export async function peekForm(request: Request): Promise<FormData | undefined> {
  if (request.method !== "POST" || !FORM_TYPE.test(request.headers.get("content-type") ?? ""))
    return undefined;
  const form = await parse(request.clone()).catch(() => undefined);
  requestContext().memo.set(PARSED, form && { request, form });
  return form;
}

/** The posted form. Anything else is refused with a 400. */
export async function readForm(request: Request): Promise<FormData> {
  if (!request.headers.has("content-type")) return new FormData();
  const peeked = requestContext().memo.get(PARSED) as
    | { request: Request; form: FormData }
    | undefined;
  return peeked?.request === request ? peeked.form : parse(request);
}
