// What a plan's decisions come to, for the page and the command to report.

import type { Decision } from "./planning/decision";
import type { DoubtfulColumn } from "./reading/doubts";
import type { FileReport } from "./reading/read-file";

/** The name of each account that these decisions close, by its id. */
export function closedBy(decisions: Decision[]): Map<string | undefined, string> {
  const closed = new Map<string | undefined, string>();
  for (const { action, userId, name, takesAddressFrom: holder } of decisions) {
    if (action === "close") closed.set(userId, name);
    if (holder?.hasAccess) closed.set(holder.id, holder.name);
  }
  return closed;
}

export function makesAdmin({ action, person, offers }: Decision): boolean {
  if (action === "add") return person?.roles.includes("admin") === true;
  return offers.some(
    ({ group, isTicked, edit }) => group === "admin" && isTicked && edit?.roles?.includes("admin"),
  );
}

/** The columns that may say who has left, and that the admin has yet to explain. */
export const openDoubts = ({ doubts = [], choices }: FileReport): DoubtfulColumn[] =>
  doubts.filter(({ at }) => !choices.meanings?.[at]);
