import { DrizzleQueryError } from "drizzle-orm";

const UNAVAILABLE =
  /^(ECONN|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN|CONNECT|QUE(UE|RY)_TIMEOUT|08...$|25006|3D000|40P01|53...$|57P..$)/;

/** On Workers a socket's errors have no code. */
const LOST_ON_WORKERS = /cannot connect to the specified address|network connection lost/i;

/** The error at the bottom of a chain of `cause`s: the driver's own, under Drizzle's wrapper. */
export function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : error;
}

function codesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  return ["code" in error ? String(error.code) : "", ...codesOf(error.cause)];
}

/** The database is stopped, starting, read-only, out of resources or reach, or has broken a deadlock. */
export function isDatabaseUnavailable(error: unknown): boolean {
  return (
    codesOf(error).some((code) => UNAVAILABLE.test(code)) ||
    LOST_ON_WORKERS.test(String(rootCause(error)))
  );
}

/**
 * Like `isDatabaseUnavailable`, but only for an error that came from a query and not from another
 * service.
 */
export function isDatabaseOutage(error: unknown): boolean {
  if (error instanceof DrizzleQueryError) return isDatabaseUnavailable(error);
  return error instanceof Error && isDatabaseOutage(error.cause);
}

/** Postgres's own account of a statement that it refused. */
export interface PostgresFault {
  code: string;
  message: string;
  /** Such as `Key (litter_id, lower(name))=(7, rex) already exists.` */
  detail?: string;
  column_name?: string;
  constraint_name?: string;
}

export function findPostgresFault(error: unknown): PostgresFault | undefined {
  const cause = rootCause(error);
  return cause instanceof Error && "severity" in cause
    ? (cause as unknown as PostgresFault)
    : undefined;
}

export const UNIQUE_VIOLATION = "23505";
