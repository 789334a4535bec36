import { addPeople } from "~/auth/accounts/add";
import { planFor, withActive, withEdit } from "~/auth/accounts/plan";
import { savePlans } from "~/auth/accounts/save-plans";
import { passOnAddresses } from "~/auth/accounts/take-over";
import { changeAsAdmin } from "~/auth/admin-change/change";
import type { Actor } from "~/auth/audit/record";
import { AuthError, invalidInput } from "~/auth/errors";
import { requireAdmin, requireRecentPassword } from "~/auth/guards/require";
import { expiryOf } from "~/auth/lifetimes";
import { mailLinks } from "~/auth/links/mail";
import { lockUsers } from "~/auth/users/store";
import { inBatches } from "~/platform/database";
import { hasChoiceOfLanguage } from "~/platform/language";
import { today } from "~/platform/time";
import { countOf } from "~/text";
import type { ImportChoices } from "./choices";
import type { Offer } from "./offers";
import { type ImportPlan, planImport, whyNotInvited } from "./plan";
import { type ReadFile, readStaffFile } from "./read-file";
import { recallChoices, rememberChoices } from "./remembered";

export interface ImportOptions extends ImportChoices {
  invite?: boolean;
  /** Confirms an import that closes so many accounts that the file may be the wrong one. */
  allowMany?: boolean;
  /** The `digest` of the plan that was previewed. If the plan is no longer that one, nothing is done. */
  previewed?: string;
  onProgress?: (created: number, total: number) => void;
}

/** A file as far as it could be read, with what there is to choose. */
export interface ImportInspection
  extends Pick<ReadFile, "layout" | "problem" | "titles" | "oddStatuses" | "doubts" | "choices"> {
  plan?: ImportPlan;
}

/** How many people are saved together. More would hold up other requests. */
const BATCH_SIZE = 200;

function readList(file: Uint8Array, choices: ImportChoices): Promise<ReadFile> {
  const recall = choices.recalls ? recallChoices : undefined;
  return readStaffFile(file, choices, today(), recall, hasChoiceOfLanguage() ? [] : ["language"]);
}

/** What importing the file would do, row by row. A file that cannot be read gives a `problem`. Changes nothing. */
export async function inspectImport(
  file: Uint8Array,
  given: ImportChoices = {},
): Promise<ImportInspection> {
  const actor = await requireAdmin();
  const read = await readList(file, given);
  const { layout, problem, titles, oddStatuses, doubts, choices } = read;
  const plan = problem ? undefined : await planImport(read, actor);
  return { layout, problem, titles, oddStatuses, doubts, choices, plan };
}

function requireSound(plan: ImportPlan, { previewed, allowMany }: ImportOptions): void {
  if (previewed !== undefined && previewed !== plan.digest) {
    const message =
      "The accounts or your choices have changed since the preview, so nothing was saved yet. Check the preview, and import again";
    throw new AuthError("AUTH_STALE_CHANGE", { message });
  }
  const faults = countOf(plan.counts.error, "row");
  if (plan.counts.error > 0)
    throw invalidInput(`Nobody was imported: ${faults} must be fixed`, "file");
  if (plan.closesMany && !allowMany) {
    throw invalidInput(
      `This would close ${countOf(plan.closesMany, "account")} at once, so nothing was saved. Check that the file is whole, and the right one`,
      "allowMany",
    );
  }
}

/** Frees each address that goes to someone else, as Add user does, once its holder is out. */
async function takeAddresses(actor: Actor, { offers }: ImportPlan): Promise<void> {
  const taking = offers.filter(({ isTicked, takesFrom }) => isTicked && takesFrom);
  const holders = await lockUsers(taking.flatMap(({ takesFrom }) => takesFrom?.id ?? []));
  const closing = new Set(taking.map(({ takesFrom, closes }) => closes && takesFrom?.id));
  const plans = holders.map((holder) =>
    withActive(planFor(holder), holder.isActive && !closing.has(holder.id)),
  );
  await passOnAddresses(actor, plans);
}

async function createPeople(
  actor: Actor,
  { rows, counts }: ImportPlan,
  options: ImportOptions,
): Promise<void> {
  const newcomers = rows.flatMap(({ result, person }) => (result === "create" && person) || []);
  let created = 0;
  for (const batch of inBatches(newcomers, BATCH_SIZE)) {
    const people = batch.map((person) => {
      const isInvited = options.invite && !whyNotInvited(person);
      return { ...person, invitationExpiresAt: isInvited ? expiryOf("invitation") : null };
    });
    const invited = (await addPeople(actor, people)).filter((row) => row.invitationExpiresAt);
    await mailLinks("invitation", invited, { from: actor, keepsEarlier: true });
    created += batch.length;
    options.onProgress?.(created, counts.create);
  }
}

async function changeAccounts(actor: Actor, { offers }: ImportPlan): Promise<void> {
  // One person may have several offers, and the later ones have the last word on their roles.
  const changes = new Map<string, Pick<Offer, "edit" | "isActive">>();
  for (const { userId, isTicked, edit, isActive } of offers) {
    if (!userId || !isTicked) continue;
    const earlier = changes.get(userId);
    changes.set(userId, {
      edit: { ...earlier?.edit, ...edit },
      isActive: isActive ?? earlier?.isActive,
    });
  }
  if ([...changes.values()].some(({ edit }) => edit?.email)) await requireRecentPassword();
  for (const ids of inBatches([...changes.keys()], BATCH_SIZE)) {
    const plans = (await lockUsers(ids)).map((person) => {
      const { edit = {}, isActive = person.isActive } = changes.get(person.id) ?? {};
      return withActive(withEdit(planFor(person), edit), isActive);
    });
    await savePlans(actor, plans);
  }
}

/** Does everything that the plan has ticked, or nothing. Without `update`, that is only to create people. */
export async function importUsers(
  file: Uint8Array,
  options: ImportOptions = {},
): Promise<ImportPlan> {
  await requireAdmin();
  const read = await readList(file, options);
  return changeAsAdmin(async (actor) => {
    const plan = await planImport(read, actor);
    requireSound(plan, options);
    await takeAddresses(actor, plan);
    await createPeople(actor, plan, options);
    await changeAccounts(actor, plan);
    if (options.update) await rememberChoices(read.headings ?? [], read.choices);
    return plan;
  });
}
