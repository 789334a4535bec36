import type { ImportChoices } from "~/auth/import-choices";
import type { ImportInspection } from "~/auth.server";

/** Where an import has got to. */
export interface ImportState extends Omit<ImportInspection, "problem"> {
  choices: ImportChoices;
  /** The file, in base64. */
  content?: string;
  /** Stands for the rows as they are shown, so that nothing unseen is imported. */
  mark?: string;
  /** Whether to mail invitations: yes, until the tick has been cleared. */
  invites?: boolean;
  error?: { message: string; field?: string };
}

export function errorAt({ error }: Pick<ImportState, "error">, field: string): string | undefined {
  return error?.field === field ? error.message : undefined;
}
