import { parseMultipartRequest } from "@remix-run/multipart-parser";
import { z } from "zod";
import { HttpError } from "~/platform/http/http-error";
import { mapWithPauses } from "~/platform/pause";
import { requestContext } from "~/platform/runtime/context";
import { log } from "~/platform/runtime/log";
import { fromJson } from "~/text";
import { INTENT_FIELD } from "./page-state";

const PARSED = Symbol("this request's form");
const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data)/;
/** The route's limit on the size of the body has been applied already. */
const NO_LIMITS = {
  maxTotalSize: Number.POSITIVE_INFINITY,
  maxFileSize: Number.POSITIVE_INFINITY,
  maxParts: Number.POSITIVE_INFINITY,
};

const position = z.int().nonnegative().optional();

/** The fields that Conform's own buttons and inputs post. They are checked first, as it throws on a bad one. */
const CONFORM_FIELDS = {
  [INTENT_FIELD]: z.object({
    type: z.enum(["insert", "remove", "reorder", "update", "reset", "validate"]),
    payload: z.object({
      name: z.string().optional(),
      index: position,
      from: position,
      to: position,
    }),
  }),
  __state__: z.object({}),
};

function isWellFormed(form: FormData): boolean {
  return Object.entries(CONFORM_FIELDS).every(([name, schema]) =>
    form.getAll(name).every((value) => schema.safeParse(fromJson(String(value))).success),
  );
}

export function unreadableForm(): HttpError {
  log("warn", "Unreadable form");
  return new HttpError(400, /* i18n */ "That was not a form we can read.");
}

/** Uploads are parsed here, because Node's `formData` copies a file several times and blocks other requests. */
async function parse(request: Request): Promise<FormData> {
  if (!request.headers.get("content-type")?.startsWith("multipart/")) return request.formData();
  const form = new FormData();
  for await (const part of parseMultipartRequest(request, NO_LIMITS)) {
    if (!part.name) continue;
    if (!part.isFile) form.append(part.name, part.text);
    else {
      const pieces = await mapWithPauses(part.content, (bytes) => new Blob([bytes as BlobPart]));
      form.append(part.name, new File(pieces, part.filename ?? "", { type: part.mediaType }));
    }
  }
  return form;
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
  const form =
    peeked?.request === request
      ? peeked.form
      : await parse(request).catch((error) => {
          // A body that arrived too slowly has its own answer.
          const cause = error.cause ?? error;
          if (cause instanceof HttpError) throw cause;
        });
  if (form && isWellFormed(form)) return form;
  throw unreadableForm();
}
