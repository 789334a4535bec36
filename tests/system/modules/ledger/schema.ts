import {
  boolean,
  date,
  integer,
  numeric,
  pgTable,
  text,
  time,
  timestamp,
} from "drizzle-orm/pg-core";

export const entry = pgTable("ledger_entry", {
  id: integer().primaryKey(),
  note: text(),
  price: numeric({ precision: 8, scale: 2, mode: "number" }),
  sold: boolean().notNull().default(false),
  born: date(),
  due: timestamp({ withTimezone: true }),
  fed: time(),
  sex: text(),
  shots: text().array(),
  secret: text().default("kept"),
  flagged: boolean().default(true),
  tags: text().array().default(["kept"]),
});
