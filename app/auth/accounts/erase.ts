import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import { redactMail } from "~/mail/erase";
import { USER_HEADER } from "~/mail/message";
import { hasAccess } from "~/platform/access";
import { allInTransaction, db } from "~/platform/database";
import { forgetFormResponses } from "~/platform/idempotency";
import { withTimeout } from "~/platform/pause";
import { runtime } from "~/platform/runtime/context";
import { eraseTemporaryValues } from "~/platform/temporary-store";
import { mapTexts } from "~/text";
import { importChoice } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import {
  ERASED_NAME,
  eraseFromAudit,
  findPersonalDetails,
  redactModuleAuditRows,
} from "../audit/erase";
import { invalidInput } from "../errors";
import { deleteFormerPasswords } from "../passwords/credentials";
import { ERASED_FIELDS, mapPersonFields } from "../person";
import { lockUser } from "../users/store";
import { createRedactor, findDetailsNobodyShares, mentionPattern } from "./mentions";
import { emptyPlanFor, withAccountValues, withAuditEvent, withEmailReleased } from "./plan";
import { savePlan } from "./save-plans";
import { forgetAddresses } from "./take-over";

/** A hook gets little time, because no admin can end anyone's access until it has returned. */
const HOOK_SECONDS = 10;

/** Runs each module's `onErase`, and returns the texts that it asked to have removed, by module. */
async function runEraseHooks(id: string): Promise<Map<string, string[]>> {
  const further = new Map<string, string[]>();
  for (const [name, module] of runtime().modules) {
    const texts = await withTimeout(HOOK_SECONDS, (async () => module.onErase?.({ id }))());
    const given = Array.isArray(texts) ? texts.filter((text) => typeof text === "string") : [];
    further.set(name, given.map((text) => text.trim()).filter(Boolean));
  }
  return further;
}

/** The texts that `onErase` hooks want removed from an audit row: those of the module that owns the row's kind, or else all. */
function textsFor(kind: string, further: Map<string, string[]>): string[] {
  const [owner] =
    [...runtime().modules].find(([, { auditKinds = {} }]) => Object.hasOwn(auditKinds, kind)) ?? [];
  return owner ? (further.get(owner) ?? []) : [...further.values()].flat();
}

/** Deletes the remembered import choices that pass this test, because a job title or a status may quote a name. */
async function forgetAnswers(isUnwanted: (answer: unknown) => boolean): Promise<void> {
  const updates = (await db().select().from(importChoice)).map(({ key, choices }) => {
    const kept = Object.entries<object>(JSON.parse(choices)).map(([kind, answers]) => [
      kind,
      Object.fromEntries(Object.entries(answers).filter((answer) => !isUnwanted(answer))),
    ]);
    return db()
      .update(importChoice)
      .set({ choices: JSON.stringify(Object.fromEntries(kept)) })
      .where(eq(importChoice.key, key));
  });
  await allInTransaction(updates);
}

export interface EraseOptions {
  /** Ids of audit rows from `findNameInModules` that are about a namesake, and so keep the name. */
  keepNameIn?: number[] | "all";
}

/** Removes a person's details, present and past, from every table of ours. Their id stays. */
export function eraseUser(id: string, { keepNameIn = [] }: EraseOptions = {}): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const person = await lockUser(id);
    if (hasAccess(person))
      throw invalidInput(`${person.name} still has access. Deactivate them first`);
    const further = await runEraseHooks(id);
    const details = await findPersonalDetails(person);
    const mentions = await findDetailsNobodyShares(id, details);
    const redact = createRedactor(mentions);

    const released = withEmailReleased(emptyPlanFor(await lockUser(id)), "erased");
    const erased = withAccountValues(released, {
      ...mapPersonFields(ERASED_FIELDS, () => null),
      name: ERASED_NAME,
      email: released.after.email,
      image: null,
      lastSignInAt: null,
      lastSeenAt: null,
      isActive: false,
      erasedAt: new Date(),
    });
    await savePlan(actor, withAuditEvent(erased, "user_erased"));
    await eraseFromAudit(id);

    const butNames = mentions.filter((each) => !details.name.includes(each));
    const keptRows = new Set(keepNameIn === "all" ? [] : keepNameIn);
    await redactModuleAuditRows(
      mentionPattern([...mentions, ...[...further.values()].flat()]),
      (row) => {
        const own = keepNameIn === "all" || keptRows.has(row.id) ? butNames : mentions;
        return createRedactor([...own, ...textsFor(row.kind, further)]);
      },
    );
    const emails = [person.email, ...details.email.filter((each) => mentions.includes(each))];
    await forgetAddresses([id], emails);
    const isMention = (value: unknown) => !isDeepStrictEqual(mapTexts(value, redact), value);
    await allInTransaction([
      redactMail(mentionPattern(mentions), redact),
      eraseTemporaryValues(id, isMention),
      forgetAnswers(isMention),
      deleteFormerPasswords(id),
      forgetFormResponses(),
    ]);
    await runtime().deleteMailFiles?.(async ({ read }) => {
      const text = await read();
      return isMention(text) || text.includes(`${USER_HEADER}: ${id}`);
    });
  });
}
