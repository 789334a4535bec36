import { and, eq, isNull, sql } from "drizzle-orm";
import { Gauge, Registry } from "prom-client";
import { USER_ROLES } from "~/auth/roles";
import { isSessionLive } from "~/auth/sessions/lifetime";
import { hasAccessSql } from "~/platform/access";
import { digest, isSameSecret } from "~/platform/crypto";
import { db } from "~/platform/database";
import { config, requestContext, runtime } from "~/platform/runtime/context";
import { log, logError } from "~/platform/runtime/log";
import { outbox, session, user } from "~db/schema";

/** Read from the database at each scrape, so every instance gives the same answer. */
async function readGauges(
  gauge: (name: string, help: string, labels?: string[]) => Gauge,
): Promise<void> {
  const count = sql<number>`count(*)::int`;
  const [[sessions], people, [mail]] = await Promise.all([
    db()
      .select({ count })
      .from(session)
      .innerJoin(user, eq(user.id, session.userId))
      .where(and(isSessionLive(), hasAccessSql())),
    db()
      .select({ role: sql<string>`unnest(${user.roles})`, hasAccess: hasAccessSql(), count })
      .from(user)
      .where(isNull(user.erasedAt))
      .groupBy(sql`1, 2`),
    db()
      .select({
        count,
        oldest: sql<number | null>`extract(epoch from
          now() - min(${outbox.queuedAt}) filter (where not ${outbox.isBulk}))::float8`,
      })
      .from(outbox)
      .where(eq(outbox.status, "queued")),
  ]);

  gauge("auth_active_sessions", "Sessions that would be accepted now.").set(sessions?.count ?? 0);
  gauge("auth_outbox_depth", "Mail waiting to be sent.").set(mail?.count ?? 0);
  gauge("auth_outbox_oldest_age_seconds", "Longest wait, bulk invitations aside.").set(
    mail?.oldest ?? 0,
  );
  const users = gauge("auth_users_total", "Users, counted once for each role.", ["role", "status"]);
  for (const role of USER_ROLES) {
    for (const status of ["active", "inactive"]) {
      const group = people.find(
        (row) => row.role === role && row.hasAccess === (status === "active"),
      );
      users.set({ role, status }, group?.count ?? 0);
    }
  }
}

async function renderMetrics(): Promise<string> {
  const registry = new Registry();
  const gauge = (name: string, help: string, labelNames: string[] = []) =>
    new Gauge({ name, help, labelNames, registers: [registry] });
  const backups = runtime().backupStatus?.();
  if (backups)
    gauge("auth_backup_failing", "Whether the last automatic backup failed.").set(
      backups.problem ? 1 : 0,
    );
  if (backups?.lastAt) {
    gauge("auth_backup_age_seconds", "Time since the last automatic backup.").set(
      (Date.now() - backups.lastAt.getTime()) / 1000,
    );
  }
  const disk = runtime().diskSpace?.();
  if (disk)
    gauge("auth_disk_free_bytes", "Space left for the embedded database.").set(disk.freeBytes);
  const databaseUp = gauge("auth_database_up", "Whether the database answered this scrape.");
  try {
    await readGauges(gauge);
    databaseUp.set(1);
  } catch (error) {
    // The counters matter most during an outage, so the scrape still succeeds.
    logError("Could not read the gauges", error);
  }
  return Registry.merge([registry, runtime().metrics.registry]).metrics();
}

/** The answer to `/metrics`. */
export async function scrapeMetrics(): Promise<Response> {
  const token = config().METRICS_TOKEN;
  if (!token) return new Response("Not found\n", { status: 404 });
  if (
    !isSameSecret(digest(requestContext().header("authorization") ?? ""), digest(`Bearer ${token}`))
  ) {
    log("warn", "Access denied", { reason: "metrics token", path: requestContext().path });
    return new Response("Unauthorized\n", {
      status: 401,
      headers: { "WWW-Authenticate": "Bearer" },
    });
  }
  return new Response(await renderMetrics(), {
    headers: { "Content-Type": Registry.PROMETHEUS_CONTENT_TYPE },
  });
}
