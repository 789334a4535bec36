// Whatever ends a session, a link or a temporary password notes it here. So a page can say what a
// change did, and need not work that out for itself.
import { afterRollback } from "~/platform/database";
import { context, runInContext } from "~/platform/runtime/context";
import type { LIFETIMES } from "./lifetimes";

export interface Ending {
  userId: string;
  what: keyof typeof LIFETIMES | "session";
  /** For a change of email, the address that was asked for. */
  newEmail?: string | null;
  /** It ended because this admin, who was shown it, lost access. */
  shownTo?: string;
  /** It has not ended yet, but will when that admin's last day does. */
  isDeferred?: boolean;
}

export function noteEndings(endings: Ending[]): void {
  const noted = context().endings;
  if (!noted || endings.length === 0) return;
  noted.add(endings);
  afterRollback(() => noted.delete(endings));
}

export async function watchEndings<T>(
  change: () => Promise<T>,
): Promise<{ result: T; endings: Ending[] }> {
  const noted = new Set<Ending[]>();
  const result = await runInContext({ ...context(), endings: noted }, change);
  return { result, endings: [...noted].flat() };
}
