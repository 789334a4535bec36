import { readFile } from "node:fs/promises";
import { FILE_TOO_LARGE, MAX_IMPORT_BYTES } from "~/auth/import-limits";
import {
  exportUsers,
  type ImportRow,
  importUsers,
  isAuthError,
  previewImport,
  type UserFilters,
} from "~/auth.server";
import { OperatorError } from "~/platform/runtime/config";
import type { ReadOptions } from "~/spreadsheets/options";
import { countOf } from "~/text";
import { asSystem, requireData, requireFile, say } from "./run";

const FLAGS: Record<string, string> = { dateOrder: "--date-order", encoding: "--encoding" };

/** A file's text must not be able to steer the terminal. */
const printable = (text: string) => text.replace(/\p{Cc}/gu, " ");

function describeRow({ line, result, person, problems }: ImportRow): string {
  const { name, email, roles, phone, accessEndsOn } = person ?? {};
  const fields = [name, email, roles?.join(" "), phone, accessEndsOn]
    .map((field) => field ?? "-")
    .join(" | ");
  const text = { create: fields, skip: `${fields} (already exists)`, error: problems.join(". ") }[
    result
  ];
  return `line ${line}: ${result}: ${printable(text)}`;
}

function withFlagHint(error: unknown): never {
  if (!isAuthError(error)) throw error;
  const flag = FLAGS[error.details?.field ?? ""];
  throw new OperatorError(printable(error.message) + (flag ? ` (see ${flag} in --help)` : ""));
}

export async function importFile(
  path: string,
  options: ReadOptions & { dryRun?: boolean; invite?: boolean },
): Promise<void> {
  if (requireFile(path).size > MAX_IMPORT_BYTES) throw new OperatorError(FILE_TOO_LARGE);
  const file = await readFile(path);
  await asSystem(async () => {
    const { rows, counts, notes } = await previewImport(file, options).catch(withFlagHint);
    for (const note of notes) say(printable(note));
    for (const row of rows) {
      if (options.dryRun || row.result !== "create") console.log(describeRow(row));
    }
    if (counts.error > 0) {
      throw new OperatorError(
        `Nobody was imported: ${countOf(counts.error, "row")} must be fixed.`,
      );
    }
    if (options.dryRun) {
      return console.log(`Dry run: would create ${counts.create} and skip ${counts.skip}.`);
    }

    const onProgress = (created: number, total: number) =>
      created < total && say(`${created} of ${total}…`);
    const done = await importUsers(file, { ...options, onProgress });
    const invitations = options.invite ? "Invitations are queued." : "Nobody was invited.";
    console.log(`Created ${done.counts.create} and skipped ${done.counts.skip}. ${invitations}`);
  });
}

export function exportToStdout({
  active,
  ...filters
}: UserFilters & { active?: string }): Promise<void> {
  requireData();
  return asSystem(async () => {
    const isActive = active === undefined ? undefined : active === "true";
    process.stdout.write(await exportUsers({ ...filters, isActive }));
  });
}
