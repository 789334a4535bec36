import { pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { user } from "~db/schema";

export const item = pgTable("dogs_item", {
  id: uuid("id").primaryKey().defaultRandom(),
  name: text("name").notNull(),
  changedBy: text("changed_by")
    .notNull()
    .references(() => user.id),
  changedAt: timestamp("changed_at", { withTimezone: true }).notNull().defaultNow(),
});
