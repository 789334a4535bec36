import { desc } from "drizzle-orm";
import { getStaffNames, recordAudit, requireUser } from "~/auth.server";
import { db, transaction } from "~/platform/database";
import { formatInstant } from "~/ui.server";
import { item } from "./schema";

export interface Item {
  id: string;
  name: string;
  href: string;
  changed: string;
}

/** Its page, and the name under which its history is kept. */
export const hrefOf = (id: string): string => `/dogs?item=${id}`;

export async function listItems(): Promise<Item[]> {
  const rows = await db().select().from(item).orderBy(desc(item.changedAt));
  const names = await getStaffNames(rows.map((row) => row.changedBy));
  return rows.map(({ id, name, changedBy, changedAt }) => ({
    id,
    name,
    href: hrefOf(id),
    changed: `Changed by ${names.get(changedBy)}, ${formatInstant(changedAt)}`,
  }));
}

export async function addItem(name: string): Promise<void> {
  const user = await requireUser();
  const id = crypto.randomUUID();
  await transaction(async () => {
    await db().insert(item).values({ id, name, changedBy: user.id });
    await recordAudit({
      kind: "dogs_added",
      target: { label: name, href: hrefOf(id) },
      changes: { name: { to: name } },
    });
  });
}
