import { pgTable, serial, text } from "drizzle-orm/pg-core";
import { user } from "~db/schema";

export const dog = pgTable("dog", {
  id: serial("id").primaryKey(),
  name: text("name").notNull(),
  keeper: text("keeper").references(() => user.id),
});
