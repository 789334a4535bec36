import { CSV_START, csvLines } from "~/spreadsheets/write-csv";
import { recordEvent } from "../core/audit/record";
import { requireAdmin } from "../core/guards/guards";
import { readUsers, type UserFilters, type UserOrder } from "./list";

const COLUMNS = ["name", "email", "roles", "phone", "access_ends_on", "status"];

/** A CSV file that `importUsers` reads back to the same values, less those who have left. */
export async function exportUsers(filters: UserFilters = {}, order?: UserOrder): Promise<string> {
  const actor = await requireAdmin();
  const users = await readUsers(filters, order);
  await recordEvent({
    kind: "users_exported",
    actor,
    changes: { rows: { to: `${users.length}` } },
  });
  const rows = users.map(({ user, status }) => [
    user.name,
    user.email,
    user.roles.join(" "),
    user.phone,
    user.accessEndsOn,
    status,
  ]);
  return CSV_START + csvLines([COLUMNS, ...rows]);
}
