import type { Config } from "~/platform/runtime/config";
import { config } from "~/platform/runtime/context";

export interface SessionTimes {
  createdAt: Date;
  expiresAt: Date;
}

/** A session in use is written at most once a minute, which is also how exact "last seen" is. */
export function refreshAfterSeconds({ SESSION_IDLE_SECONDS }: Config): number {
  return Math.min(60, SESSION_IDLE_SECONDS / 10);
}

/** The cookie outlives its session, so that we can say "expired" and not just "please login". */
export function cookieLifetimeSeconds({ SESSION_MAX_SECONDS }: Config): number {
  return SESSION_MAX_SECONDS + 30 * 24 * 3600;
}

/** When the session lapses: by the idle limit or the absolute one, whichever comes first. */
export function lapsesAt({ createdAt, expiresAt }: SessionTimes): number {
  return Math.min(expiresAt.getTime(), createdAt.getTime() + config().SESSION_MAX_SECONDS * 1000);
}

export function needsRefresh({ expiresAt }: SessionTimes): boolean {
  const refreshedAt = expiresAt.getTime() - config().SESSION_IDLE_SECONDS * 1000;
  return Date.now() >= refreshedAt + refreshAfterSeconds(config()) * 1000;
}
