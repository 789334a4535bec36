// Every change to a person passes through here, so no way of ending access or changing roles can forget
// to tell the modules. What they are told commits with the change, and `operations/module-events.ts` delivers it.
import { type Access, hasAccess, isPastLastDay } from "~/platform/access";
import { insertRows } from "~/platform/bulk-sql";
import { runtime } from "~/platform/runtime/context";
import { moduleEvent, type PersonHook } from "~db/schema";
import { recordEvents } from "../audit/record";
import type { UserRow } from "./model";

/** Returns the person's last day if it has passed. It is stored as `lastDayNoted`, so that its passing is recorded only once. */
export function passedLastDay({ accessEndsOn = null }: Partial<Access>): string | null {
  return isPastLastDay({ accessEndsOn }) ? accessEndsOn : null;
}

const hasUnnotedLastDay = (person: UserRow) =>
  person.isActive && isPastLastDay(person) && person.lastDayNoted !== person.accessEndsOn;

export async function queueModuleEvents(
  changes: { before: UserRow; after: UserRow }[],
): Promise<void> {
  const lastDays = changes
    .filter(({ before }) => hasUnnotedLastDay(before))
    .map(({ before: subject }) => ({
      kind: "access_ended" as const,
      actor: null,
      subject,
      changes: { accessEndsOn: { to: subject.accessEndsOn } },
    }));
  const leavers = changes.filter(
    ({ before, after }) => hasUnnotedLastDay(before) || (hasAccess(before) && !hasAccess(after)),
  );
  const withNewRoles = changes.filter(
    ({ before, after }) => String(before.roles) !== String(after.roles),
  );
  const eventsFor = (hook: PersonHook, people: typeof changes) =>
    [...runtime().modules]
      .filter(([, hooks]) => hooks[hook])
      .flatMap(([module]) => people.map(({ before }) => ({ module, hook, userId: before.id })));
  const events = [
    ...eventsFor("onAccessEnded", leavers),
    ...eventsFor("onRolesChanged", withNewRoles),
  ];
  await Promise.all([recordEvents(lastDays), insertRows(moduleEvent, events)]);
}
