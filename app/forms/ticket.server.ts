import { randomToken, seal, unseal } from "~/platform/crypto";
import { TICKET_FIELD } from "./page-state";

export interface Ticket {
  id: string;
  userId?: string;
}

/** A post from one of our forms. */
export interface Ticketed {
  ticket: Ticket;
  form: FormData;
}

const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data)/;

export function newTicket(userId: string | undefined): string {
  return seal("ticket", { id: randomToken(12), userId } satisfies Ticket);
}

/** Leaves the body for the action to read. The caller has limited its size. */
export async function readTicketed(request: Request): Promise<Ticketed | undefined> {
  if (request.method !== "POST" || !FORM_TYPE.test(request.headers.get("content-type") ?? ""))
    return undefined;
  const form = await request
    .clone()
    .formData()
    .catch(() => undefined);
  const ticket = unseal<Ticket>("ticket", String(form?.get(TICKET_FIELD) ?? ""));
  return form && ticket && { ticket, form };
}
