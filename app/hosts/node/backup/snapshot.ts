// TRUNCATE and some kinds of ALTER TABLE make a table look empty to an older snapshot. So the
// tables are locked against them first, and only then is the snapshot taken.
import { setTimeout as sleep } from "node:timers/promises";
import type { Sql, TransactionSql } from "postgres";
import { OperatorError } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import { setPortableFormats } from "./format";
import { type FoundTable, listTables } from "./tables";

const MAX_TRIES = 200;
const RETRY_MS = 100;
/** These errors mean that a lock timed out or that a table has just been dropped, so the snapshot is tried again. */
const WORTH_A_RETRY = ["55P03", "42P01"];

class TablesChanged extends Error {}

/** Runs `work` in one read-only snapshot, and returns all the tables that were found in it. */
export async function inSnapshot(
  client: Sql,
  isWanted: (table: FoundTable) => boolean,
  work: (tx: TransactionSql, tables: FoundTable[]) => Promise<void>,
): Promise<FoundTable[]> {
  const namesOf = (tables: FoundTable[]) =>
    tables
      .filter(isWanted)
      .map(({ name }) => `only ${name}`)
      .join(", ");
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const locked = namesOf(await listTables(client));
    try {
      const { tables } = await client.begin(
        "isolation level repeatable read read only",
        async (tx) => {
          await setPortableFormats(tx);
          // The lock time-out is shorter than Postgres's deadlock check, so that the backup gives way
          // and the app's transaction does not.
          await tx.unsafe("set local lock_timeout = 500");
          if (locked) await tx.unsafe(`lock table ${locked} in access share mode`);
          await tx.unsafe("set local lock_timeout = 0");
          const tables = await listTables(tx);
          if (namesOf(tables) !== locked) throw new TablesChanged();
          await work(tx, tables);
          return { tables };
        },
      );
      return tables;
    } catch (error) {
      if (
        !(error instanceof TablesChanged) &&
        !WORTH_A_RETRY.includes(describeError(error).code ?? "")
      )
        throw error;
      await sleep(RETRY_MS);
    }
  }
  throw new OperatorError(
    "No backup was made, because a table stayed locked for two minutes. Try again.",
  );
}
