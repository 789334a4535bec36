import type { ImportInspection } from "~/auth.server";
import type { Summary } from "~/staff-list/summary";

/** Where an import has got to. */
export interface ImportState extends Omit<ImportInspection, "problem" | "plan"> {
  /** Refers to the file, which the server has kept. */
  content?: string;
  /** Whether to mail invitations: yes, until the tick has been cleared. */
  invites?: boolean;
  error?: { message: string; field?: string };
  /** The admin has said yes to closing this many accounts. */
  allowsMany?: boolean;
  /** The error only asks for the admin's password. */
  isQuestion?: boolean;
}

/** Whether the import adds anyone, or may once the questions are answered. */
export const mayAdd = ({ groups, questions }: Summary): boolean =>
  groups.some(({ group }) => group === "new") ||
  questions.items.some(({ question }) => !question?.hasLeft);

export function errorAt({ error }: Pick<ImportState, "error">, field: string): string | undefined {
  return error?.field === field ? error.message : undefined;
}
