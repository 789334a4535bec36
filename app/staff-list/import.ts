import { isNull, sql } from "drizzle-orm";
import { changeAsAdmin } from "~/auth/admin-change/change";
import { AuthError, invalidInput } from "~/auth/errors";
import { requireAdmin } from "~/auth/guards/require";
import { FIELD_NAMES, mapPersonFields } from "~/auth/person";
import { hasAccessSql } from "~/platform/access";
import { db } from "~/platform/database";
import { hasChoiceOfLanguage } from "~/platform/language";
import { runtime } from "~/platform/runtime/context";
import { today } from "~/platform/time";
import { countOf } from "~/text";
import { user } from "~db/schema";
import type { ImportChoices, ImportField } from "./choices";
import { openDoubts } from "./outcome";
import type { ImportPlan } from "./planning/decision";
import type { ImportInspection, PlanRequest } from "./planning/plan";
import { recallChoices, rememberChoices } from "./remembered";
import { type SaveOptions, saveDecisions, type Uninvited } from "./save";

export interface ImportOptions extends ImportChoices, SaveOptions {
  /** Confirms an import that closes so many accounts that the file may be the wrong one. */
  allowMany?: boolean;
  /** The `digest` of the plan that was previewed. If the plan is no longer that one, nothing is done. */
  previewed?: string;
}

export interface ImportResult extends ImportPlan {
  uninvited: Uninvited[];
}

/** Postgres makes the JSON, so that thousands of accounts cost this thread next to nothing. */
async function readAccountsJson(): Promise<string> {
  const fields = {
    ...mapPersonFields(FIELD_NAMES, (name) => user[name]),
    id: user.id,
    isActive: user.isActive,
  };
  const pairs = Object.entries({ ...fields, hasAccess: hasAccessSql() }).map(
    ([name, value]) => sql`${name}::text, ${value}`,
  );
  const account = sql`json_strip_nulls(json_build_object(${sql.join(pairs, sql`, `)}))`;
  const [row] = await db()
    .select({ json: sql<string | null>`json_agg(${account} order by ${user.id})::text` })
    .from(user)
    .where(isNull(user.erasedAt));
  return row?.json ?? "[]";
}

async function requestFor(
  file: Uint8Array,
  { onProgress: _notCloneable, ...choices }: ImportOptions,
): Promise<PlanRequest> {
  const actor = await requireAdmin();
  const [accountsJson, remembered] = await Promise.all([
    readAccountsJson(),
    choices.recalls ? recallChoices() : {},
  ]);
  const unusedFields: ImportField[] = hasChoiceOfLanguage() ? [] : ["language"];
  return {
    file,
    choices,
    accountsJson,
    remembered,
    unusedFields,
    today: today(),
    actorId: actor?.id,
  };
}

async function runPlanner(request: PlanRequest): Promise<ImportInspection> {
  const { planInThread } = runtime();
  if (!planInThread) return (await import("./planning/plan")).planImport(request);
  const message =
    "The file takes too much time or memory to read. Copy just the list into a new file, or split it";
  const refusal = { choices: request.choices, problem: { message, field: "file" } };
  return ((await planInThread(request)) as ImportInspection | undefined) ?? refusal;
}

/** What importing the file would do, row by row. A file that cannot be read gives a `problem`. Changes nothing. */
export async function inspectImport(
  file: Uint8Array,
  choices: ImportChoices = {},
  { isSummary = false } = {},
): Promise<ImportInspection> {
  return runPlanner({ ...(await requestFor(file, choices)), isSummary });
}

/** Returns the plan, unless something must be answered or fixed before anything is saved. */
function requireSound(
  inspection: ImportInspection,
  { previewed, allowMany }: ImportOptions,
): ImportPlan {
  const { plan, problem, layout } = inspection;
  if (!plan) throw invalidInput(problem?.message ?? "", problem?.field);
  if (openDoubts(inspection).length > 0)
    throw invalidInput(
      "Say what each of these columns means, so that no leaver is let in",
      "doubts",
    );
  if (layout?.otherLists.length)
    throw invalidInput("Several sheets hold a list. Say which to read", "sheet");
  if (previewed !== undefined && previewed !== plan.digest) {
    const message =
      "The accounts or your choices have changed since the preview, so nothing was saved yet. Check the preview, and import again";
    throw new AuthError("AUTH_STALE_CHANGE", { message });
  }
  if (plan.counts.error > 0)
    throw invalidInput(
      `Nobody was imported: ${countOf(plan.counts.error, "row")} must be fixed`,
      "file",
    );
  if (plan.closesMany && !allowMany) {
    throw invalidInput(
      `This would close ${countOf(plan.closesMany, "account")} at once, so nothing was saved. Check that the file is whole, and the right one`,
      "allowMany",
    );
  }
  return plan;
}

/** Does all that the plan decides, or nothing. Without `update`, that is only to create people. */
export async function importUsers(
  file: Uint8Array,
  options: ImportOptions = {},
): Promise<ImportResult> {
  const request = await requestFor(file, options);
  // Other admins wait for the lock, so the file is read before it, and again only if an account has changed.
  const early = await runPlanner(request);
  return changeAsAdmin(async (actor) => {
    const accountsJson = await readAccountsJson();
    const inspection =
      accountsJson === request.accountsJson
        ? early
        : await runPlanner({ ...request, accountsJson });
    const plan = requireSound(inspection, options);
    const uninvited = await saveDecisions(actor, plan.decisions, options);
    if (options.update && inspection.layoutKey)
      await rememberChoices(inspection.layoutKey, inspection.choices);
    return { ...plan, uninvited };
  });
}
