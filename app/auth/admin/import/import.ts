import { addPeople } from "~/auth/core/accounts/add";
import { requireAdmin } from "~/auth/core/guards/guards";
import { mailLinks } from "~/auth/core/links/mail";
import { expiryOf } from "~/auth/core/links/tokens";
import { hasEnded } from "~/auth/core/users/model";
import { takenEmails } from "~/auth/core/users/store";
import { invalidInput } from "~/auth/errors";
import { FILE_TOO_LARGE, MAX_IMPORT_BYTES } from "~/auth/import-limits";
import { inBatches } from "~/platform/database";
import type { ReadOptions } from "~/spreadsheets/options";
import { countOf } from "~/text";
import { changeAsAdmin } from "../admin-change";
import { type ReadRow, readPeople } from "./people";

export interface ImportRow extends ReadRow {
  result: "create" | "skip" | "error";
}

export interface ImportPlan {
  rows: ImportRow[];
  counts: Record<ImportRow["result"], number>;
  notes: string[];
}

export interface ImportOptions extends ReadOptions {
  invite?: boolean;
  onProgress?: (created: number, total: number) => void;
}

async function plan({ rows: read, notes }: ReturnType<typeof readPeople>): Promise<ImportPlan> {
  const taken = await takenEmails(read.flatMap(({ person }) => person?.email ?? []));
  const firstLines = new Map<string, number>();
  const counts = { create: 0, skip: 0, error: 0 };

  const judge = (row: ReadRow): ImportRow => {
    if (!row.person) return { ...row, result: "error" };
    if (taken.has(row.email)) return { ...row, result: "skip" };
    const firstLine = firstLines.get(row.email);
    if (firstLine) {
      return { ...row, result: "error", problems: [`The same email is on line ${firstLine}`] };
    }
    firstLines.set(row.email, row.line);
    return { ...row, result: "create" };
  };
  const rows = read.map(judge);
  for (const { result } of rows) counts[result]++;
  const ended = rows.filter(
    ({ result, person }) => result === "create" && person && hasEnded(person),
  ).length;
  const endedNote = `The last day of access has already passed for ${countOf(ended, "person", "people")}.`;
  return { rows, counts, notes: ended > 0 ? [...notes, endedNote] : notes };
}

async function readAsAdmin(file: Uint8Array, options: ReadOptions) {
  await requireAdmin();
  if (file.byteLength > MAX_IMPORT_BYTES) throw invalidInput(FILE_TOO_LARGE, "file");
  return readPeople(file, options);
}

/** What importing the file would do, row by row. Changes nothing. */
export async function previewImport(
  file: Uint8Array,
  options: ReadOptions = {},
): Promise<ImportPlan> {
  return plan(await readAsAdmin(file, options));
}

/** Creates every new person in the file, or nobody. Emails that already exist are skipped. */
export async function importUsers(
  file: Uint8Array,
  options: ImportOptions = {},
): Promise<ImportPlan> {
  const read = await readAsAdmin(file, options);
  return changeAsAdmin(async (actor) => {
    const planned = await plan(read);
    if (planned.counts.error > 0) {
      throw invalidInput(
        `Nobody was imported: ${countOf(planned.counts.error, "row")} must be fixed`,
        "file",
      );
    }
    const people = planned.rows.flatMap(({ result, person }) => {
      if (result !== "create" || !person) return [];
      const isInvited = options.invite && !hasEnded(person);
      return { ...person, invitationExpiresAt: isInvited ? expiryOf("invitation") : null };
    });

    let created = 0;
    for (const batch of inBatches(people)) {
      const rows = await addPeople(actor, batch);
      const invited = rows.filter((row) => row.invitationExpiresAt);
      await mailLinks("invitation", invited, { from: actor, keepsEarlier: true });
      created += rows.length;
      options.onProgress?.(created, people.length);
    }
    return planned;
  });
}
