import { recordEvent } from "~/auth/audit/record";
import {
  findUserIds,
  readUsersInBatches,
  type UserFilters,
  type UserOrder,
} from "~/auth/directory/list";
import { requireAdmin } from "~/auth/guards/require";
import { CORE_FIELDS, EXTRA_FIELDS } from "~/auth/person";
import { csvStream } from "~/platform/csv";
import { snakeCase } from "~/text";

/** Programs read these by position, so a new field goes last. */
const COLUMNS = [...CORE_FIELDS, "status", ...EXTRA_FIELDS] as const;

/** The same file as `exportUsers` gives, in pieces, so that a large one holds nobody up. */
export async function streamUsers(
  filters: UserFilters = {},
  order?: UserOrder,
): Promise<ReadableStream<Uint8Array>> {
  const actor = await requireAdmin();
  const ids = await findUserIds(filters, order);
  await recordEvent({ kind: "users_exported", actor, changes: { rows: { to: `${ids.length}` } } });
  async function* readRows() {
    for await (const batch of readUsersInBatches(ids, order)) {
      yield batch.map(({ user, status }) =>
        COLUMNS.map((name) => (name === "status" ? status : [user[name]].flat().join(" "))),
      );
    }
  }
  return csvStream(COLUMNS.map(snakeCase), readRows());
}

/** A CSV file that `importUsers` reads back to the same values, less those who have left. */
export async function exportUsers(filters?: UserFilters, order?: UserOrder): Promise<string> {
  const bytes = await new Response(await streamUsers(filters, order)).arrayBuffer();
  return Buffer.from(bytes).toString();
}
