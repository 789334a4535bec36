import { z } from "zod";
import { AUDIT_KINDS } from "~/auth/audit-kinds";
import type { Module } from "~/auth/module";
import { USER_ROLES } from "~/auth/roles";
import * as finding from "~/platform/finding";
import { OperatorError, settingsSchema } from "~/platform/runtime/config";
import type { MappedRoute, RouteMap } from "~/platform/runtime/context";
import type { CheckResult } from "~/platform/runtime/runtime";
import * as registry from "~/registry.server";
import { isPublic } from "~/routes/layouts/access.server";
import { CORE, historiesInOrder } from "~db/histories";

const positive = z.number().positive();
const record = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value);

const role = z.enum(USER_ROLES, {
  error: ({ input }) =>
    `${JSON.stringify(input)} is not a role. The roles are ${USER_ROLES.join(", ")}`,
});

/** The schema is not a union, because a union's error could not name the role at fault. */
function accessProblem(entry: unknown, isNested = false): string | undefined {
  if (entry === "staff") return undefined;
  if (Array.isArray(entry)) return z.array(role).safeParse(entry).error?.issues[0]?.message;
  const { data } = z
    .strictObject({ get: z.unknown(), post: z.unknown().optional() })
    .safeParse(entry);
  if (data?.get && !isNested)
    return accessProblem(data.get, true) ?? accessProblem(data.post ?? [], true);
  return `${JSON.stringify(entry)} is not "staff", a list of roles, or { get, post }`;
}

/** Checks what the types cannot, and modules that are written without them. */
const moduleSchema = z
  .strictObject({
    after: z.array(z.string()),
    access: record(z.unknown()),
    navLinks: z.array(z.unknown()),
    homeLinks: z.array(z.unknown()),
    publicRoutes: z.array(z.string()),
    webhooks: z.array(z.string()),
    uploadLimits: record(z.object({ bytes: positive, seconds: positive.max(3600).optional() })),
    contentSources: z.record(
      z.string().regex(/^[a-z-]+$/),
      z.array(z.string().regex(/^[^\s;,]+$/, "Give one source in each string")),
    ),
    auditKinds: record(z.string()),
    jobs: z
      .array(z.object({ name: z.string(), everySeconds: positive, run: z.function() }))
      .refine(
        (jobs) => new Set(jobs.map(({ name }) => name)).size === jobs.length,
        "Two have the same name",
      ),
    onAccessEnded: z.function(),
    onErase: z.function(),
    settings: record(z.unknown()),
  })
  .partial();

/** Returns what is wrong with a module's declaration, or the registry's, given the routes that belong to it. */
function problemWith(module: Module, own: MappedRoute[]): string | undefined {
  const [issue] = moduleSchema.safeParse(module).error?.issues ?? [];
  if (issue) return `has a bad ${issue.path.join(".") || "field"}: ${issue.message}`;
  const patterns = own.map(({ pattern }) => pattern);
  const { access = {}, publicRoutes = [], webhooks = [], uploadLimits = {} } = module;
  const open = [...publicRoutes, ...webhooks];
  const foreign = [...open, ...Object.keys({ ...access, ...uploadLimits })].find(
    (pattern) => !patterns.includes(pattern),
  );
  if (foreign)
    return `claims ${foreign}, which is not one of its routes (${patterns.join(", ") || "it has none"})`;
  for (const [pattern, entry] of Object.entries(access)) {
    const problem = accessProblem(entry);
    if (problem) return `has a bad access for ${pattern}: ${problem}`;
  }
  const both = own.find(
    ({ pattern, area, access }) => access.length > 0 && (area === "site" || open.includes(pattern)),
  );
  return (
    both &&
    `makes ${both.pattern} public, and also lists it, or a route that it is nested in, under access`
  );
}

/** Names the staff routes that have no `access` entry, and so are open to everyone who is signed in. */
export function checkAccessEntries(routes: RouteMap): CheckResult {
  const unlisted = routes.all
    .filter(
      ({ area, access, pattern, isFallback }) =>
        area === "staff" && access.length === 0 && !isFallback && !isPublic(pattern),
    )
    .map(({ pattern }) => pattern);
  return unlisted.length === 0
    ? finding.ok("access", "Every staff route has an entry in access, or is listed as public.")
    : finding.advice(
        "access",
        `These staff routes have no entry in access, so only their own code limits who may open them: ${unlisted.join(", ")}. Give each its roles, or "staff".`,
      );
}

/** Refuses to start if the registry names a route or role that is not there, or a module claims a route, setting or kind of audit row that is not its own, or has no place in the order. */
export function checkModules(modules: ReadonlyMap<string, Module>, routes: RouteMap): void {
  historiesInOrder();
  const owners = new Map(
    Object.keys({ ...AUDIT_KINDS, ...settingsSchema.shape }).map((key) => [key, "Gatehouse"]),
  );
  for (const [name, module] of modules) {
    const folder = `app/modules/${name}`;
    const own = routes.all.filter((route) => route.module === name);
    const problem = name === CORE ? "has Gatehouse's own name" : problemWith(module, own);
    if (problem) throw new OperatorError(`${folder} ${problem}.`);
    for (const key of Object.keys({ ...module.auditKinds, ...module.settings })) {
      if (owners.has(key))
        throw new OperatorError(`${folder} claims ${key}, which belongs to ${owners.get(key)}.`);
      owners.set(key, folder);
    }
  }
  const { access, publicRoutes, uploadLimits } = registry;
  const problem = problemWith({ access, publicRoutes, uploadLimits }, routes.all);
  if (problem) throw new OperatorError(`app/registry.server.ts ${problem}.`);
}
