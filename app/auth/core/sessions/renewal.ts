import { inBackground } from "~/platform/database";
import { writeCookie } from "~/platform/http/cookies";
import { config, runtime } from "~/platform/runtime/context";
import { renewSession } from "./better-auth";
import type { FoundSession } from "./fast-path";
import { cookieFor } from "./fast-path";
import { cookieLifetimeSeconds, needsRefresh } from "./lifetime";

/** With less time left than this, a renewal that nobody waited for might come too late. */
const CLOSE_CALL_MS = 30_000;

/** By pool, the tokens being renewed: a page asks for many things at once, and one write will do. */
const underWay = new WeakMap<object, Set<string>>();

/** Renews a session that is due. The request has been let in already, so it seldom needs to wait. */
export async function keepAlive(session: FoundSession["session"]): Promise<void> {
  if (!needsRefresh(session)) return;
  const { token, expiresAt } = session;
  writeCookie("session", cookieFor(token), cookieLifetimeSeconds(config()));
  if (expiresAt.getTime() - Date.now() < CLOSE_CALL_MS) return renewSession(token);

  const tokens = underWay.get(runtime().db) ?? new Set();
  if (tokens.has(token)) return;
  underWay.set(runtime().db, tokens.add(token));
  inBackground("Session renewal", () => renewSession(token).finally(() => tokens.delete(token)));
}
