import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import { forgetFormResponses } from "~/forms/receipts.server";
import { redactMail } from "~/mail/erase";
import { hasAccess } from "~/platform/access";
import { db } from "~/platform/database";
import { withinSeconds } from "~/platform/pause";
import { runtime } from "~/platform/runtime/context";
import { deleteTemporaryValues } from "~/platform/temporary-store";
import { mapTexts } from "~/text";
import { importChoice } from "~db/schema";
import { changeAsAdmin } from "../admin-change/change";
import {
  type AuditRow,
  detailsOf,
  ERASED_NAME,
  eraseFromAudit,
  findModuleRows,
  redactModuleRow,
} from "../audit/erase";
import { recordEvent } from "../audit/record";
import { invalidInput } from "../errors";
import { clearGuesses } from "../lockout/guesses";
import { clearResetRequests } from "../lockout/rate-limits";
import { deleteFormerPasswords } from "../passwords/credentials";
import { byField, ERASED_FIELDS } from "../person";
import { lockUser, writeUser } from "../users/store";
import { findUnambiguous, redactor } from "./mentions";
import { releaseEmail } from "./take-over";

/** A hook gets little time, because no admin can end anyone's access until it has returned. */
const HOOK_SECONDS = 10;

/** Runs each module's `onErase`, and returns the texts that it asked to have removed, by module. */
async function runEraseHooks(id: string): Promise<Map<string, string[]>> {
  const further = new Map<string, string[]>();
  for (const [name, module] of runtime().modules) {
    const texts = await withinSeconds(HOOK_SECONDS, (async () => module.onErase?.({ id }))());
    const given = Array.isArray(texts) ? texts.filter((text) => typeof text === "string") : [];
    further.set(name, given.map((text) => text.trim()).filter(Boolean));
  }
  return further;
}

/** The further texts to remove from a row: those of the module that declares its kind or, if none does, all. */
function textsFor({ kind }: AuditRow, further: Map<string, string[]>): string[] {
  const [owner] =
    [...runtime().modules].find(([, { auditKinds = {} }]) => Object.hasOwn(auditKinds, kind)) ?? [];
  return owner ? (further.get(owner) ?? []) : [...further.values()].flat();
}

/** Forgets each answer to a question about a staff list that passes this test, as it may quote a name. */
async function forgetAnswers(isUnwanted: (answer: unknown) => boolean): Promise<void> {
  for (const { key, choices } of await db().select().from(importChoice)) {
    const kept = Object.entries<object>(JSON.parse(choices)).map(([kind, answers]) => [
      kind,
      Object.fromEntries(Object.entries(answers).filter((answer) => !isUnwanted(answer))),
    ]);
    await db()
      .update(importChoice)
      .set({ choices: JSON.stringify(Object.fromEntries(kept)) })
      .where(eq(importChoice.key, key));
  }
}

export interface EraseOptions {
  /** Rows from `findNameInModules` that are about someone else of that name, and keep it. */
  keepNameIn?: number[] | "all";
}

/** Removes a person's details, present and past, from every table of ours. Their id stays. */
export function eraseUser(id: string, { keepNameIn = [] }: EraseOptions = {}): Promise<void> {
  return changeAsAdmin(async (actor) => {
    const person = await lockUser(id);
    if (hasAccess(person))
      throw invalidInput(`${person.name} still has access. Deactivate them first`);
    const further = await runEraseHooks(id);
    const details = await detailsOf(person);
    const mentions = await findUnambiguous(id, details);
    const redact = redactor(mentions);

    const released = await releaseEmail(await lockUser(id), "erased");
    const subject = await writeUser(released, {
      ...byField(ERASED_FIELDS, () => null),
      name: ERASED_NAME,
      email: released.email,
      image: null,
      lastSignInAt: null,
      lastSeenAt: null,
      isActive: false,
      erasedAt: new Date(),
    });
    for (const email of details.email.filter((each) => mentions.includes(each))) {
      await clearGuesses(email);
      await clearResetRequests(email);
    }
    await eraseFromAudit(id);
    const butNames = mentions.filter((each) => !details.name.includes(each));
    for (const row of await findModuleRows([...mentions, ...[...further.values()].flat()])) {
      const own = keepNameIn === "all" || keepNameIn.includes(row.id) ? butNames : mentions;
      await redactModuleRow(row, redactor([...own, ...textsFor(row, further)]));
    }
    await redactMail(redact);
    const isMention = (value: unknown) => !isDeepStrictEqual(mapTexts(value, redact), value);
    await deleteTemporaryValues(isMention);
    await forgetAnswers(isMention);
    await deleteFormerPasswords(id);
    await forgetFormResponses();
    await recordEvent({ kind: "user_erased", actor, subject });
  });
}
