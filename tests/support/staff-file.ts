import { invalidInput } from "../../app/auth/errors";
import { readStaffFile } from "../../app/staff-list/reading/read-file";

/** Reads a file as the import would on 1 January 2030, and throws what stops it. */
export async function readFile(file, choices = {}) {
  const { report, list } = readStaffFile(Buffer.from(file), choices, { today: "2030-01-01" });
  if (report.problem) throw invalidInput(report.problem.message, report.problem.field);
  return { ...report, ...list };
}
