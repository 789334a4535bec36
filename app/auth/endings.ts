// Code that ends a session, a link or a temporary password reports it here, so that a page can say
// what a change really did.
import { afterRollback } from "~/platform/database";
import { context, runInContext } from "~/platform/runtime/context";
import type { LIFETIMES } from "./lifetimes";

export interface EndedCredential {
  userId: string;
  what: keyof typeof LIFETIMES | "session";
  /** For a change of email, the address that was asked for. */
  newEmail?: string | null;
  /** The name of the admin who saw this credential, if it ended because that admin lost access. */
  shownTo?: string;
  /** The credential has not ended yet, but will on that admin's last day. */
  isDeferred?: boolean;
}

export function trackEndedCredentials(endings: EndedCredential[]): void {
  const noted = context().endings;
  if (!noted || endings.length === 0) return;
  noted.add(endings);
  afterRollback(() => noted.delete(endings));
}

export async function collectEndedCredentials<T>(
  change: () => Promise<T>,
): Promise<{ result: T; endings: EndedCredential[] }> {
  const noted = new Set<EndedCredential[]>();
  const result = await runInContext({ ...context(), endings: noted }, change);
  return { result, endings: [...noted].flat() };
}
