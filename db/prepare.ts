import type { Sql, TransactionSql } from "postgres";

/** A bulk insert is rarely repeated to the letter, and is large to keep. */
const MAX_PARAMETERS = 40;

function prepareIn<Client extends Sql | TransactionSql>(client: Client): Client {
  const { unsafe } = client;
  return Object.assign(client, {
    unsafe: (query: string, parameters: never[] = []) =>
      unsafe(query, parameters, { prepare: parameters.length <= MAX_PARAMETERS }),
  });
}

/**
 * Drizzle prepares only the queries that are given a name, and each of the others, Better Auth's
 * among them, then costs two round trips. This has the driver prepare them all.
 */
export function prepareEveryQuery(pool: Sql): Sql {
  const begin = pool.begin as (work: (tx: TransactionSql) => unknown) => Promise<unknown>;
  const beginPreparing: typeof begin = (work) => begin((tx) => work(prepareIn(tx)));
  return Object.assign(prepareIn(pool), { begin: beginPreparing });
}
