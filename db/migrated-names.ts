// What the migrations make, read from their SQL. Postgres does not record what made a table, so in
// a shared database it cannot tell ours from another app's. Drizzle's snapshots would miss whatever
// a hand-written migration makes.

import { MIGRATIONS_BY_OWNER } from "./histories";

const WORD = String.raw`(?:"[^"]+"|\w+)`;
const NAME = String.raw`((?:${WORD}\.)?${WORD})`;
const KIND = String.raw`(?:unlogged\s+|materialized\s+|or\s+replace\s+)?(?:table|sequence|view)`;
const CREATED = new RegExp(String.raw`\bcreate\s+${KIND}\s+(?:if\s+not\s+exists\s+)?${NAME}`, "gi");
const MOVED = new RegExp(
  String.raw`\balter\s+${KIND}\s+(?:if\s+exists\s+)?${NAME}\s+(rename\s+to|set\s+schema)\s+(${WORD})`,
  "gi",
);

function partsOf(name: string): [schema: string, table: string] {
  const [first = "", second] = (name.match(new RegExp(WORD, "g")) ?? []).map((word) =>
    word.startsWith('"') ? word.slice(1, -1) : word.toLowerCase(),
  );
  return second ? [first, second] : ["public", first];
}

/** The tables, views and sequences that this SQL makes, each as `schema.name` without quotes. */
export function namesMadeBy(source: string): string[] {
  return [
    ...[...source.matchAll(CREATED)].map(([, name = ""]) => partsOf(name).join(".")),
    ...[...source.matchAll(MOVED)].map(([, name = "", move = "", to = ""]) => {
      const [[schema, table], [, target]] = [partsOf(name), partsOf(to)];
      return /^rename/i.test(move) ? `${schema}.${target}` : `${target}.${table}`;
    }),
  ];
}

export const migrationSources = (): string =>
  [...MIGRATIONS_BY_OWNER.values()].flatMap((all) => all.map(({ source }) => source)).join("\n");

export const isMigrated = (name: string): boolean =>
  namesMadeBy(migrationSources()).includes(partsOf(name).join("."));
