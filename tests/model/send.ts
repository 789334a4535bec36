// The ways in which an action reaches the app. Each comes to "done", "refused", or "put off" by a
// limit or a stale form, which the model does not predict.
import { sql } from "drizzle-orm";
import { expect } from "vitest";
import { isAuthError } from "~/auth.server";
import { db, transaction } from "~/platform/database";
import { ACTIONS } from "./actions";

class ModuleFailed extends Error {}

/** Opens the call's page, and returns a function that sends its form as it stood then. */
export async function openForm(world, call, browser = world.browsers[call.browser]) {
  const { form, isPreviewed } = ACTIONS[call.action];
  const [path, chosen] = form(call);
  const post = ({ file, ...fields }) =>
    file ? browser.upload(path, file, fields) : browser.post(path, fields);
  const page = await (isPreviewed ? post(chosen) : browser.get(path));
  const { _ticket, seen } = page.hidden();
  const fields = { _ticket, seen, ...form(call, page)[1] };
  async function send({ isAgain } = {}) {
    const { status, location, text } = await post(fields);
    expect(status, "the status of a form").toBeLessThan(500);
    if (status === 429 || /Someone changed this|changed since the preview/.test(text))
      return { outcome: "put off" };
    if (
      isAgain &&
      status === 302 &&
      (await browser.get("/login.data")).body.includes("had been sent already")
    )
      return { outcome: "put off" };
    const isTurnedAway =
      location?.includes("redirectTo=") ||
      (location?.startsWith("/profile/password") && path !== "/login");
    if (status !== 302 || isTurnedAway) return { outcome: "refused" };
    const shown =
      path.endsWith("/temporary-password") && (await browser.get("/forgot-password")).body;
    return {
      outcome: "done",
      result: shown ? { password: /<output[^>]*>([^<]*)/.exec(shown)?.[1] } : undefined,
    };
  }
  return Object.assign(send, { isOpen: page.status === 200 });
}

function callFunction(call) {
  return ACTIONS[call.action].call(call).then(
    (result) => ({ outcome: "done", result }),
    (error) => {
      if (!isAuthError(error)) throw error;
      return { outcome: error.status === 429 ? "put off" : "refused" };
    },
  );
}

export const asCommand = (world, call) => world.app.asSystem(() => callFunction(call));

/**
 * Makes the calls at once in a module's transaction, catching their errors, beside writes of the
 * module's own. Those must all commit or, if the module then fails, none.
 */
export async function inModule(world, calls, { thenFails }) {
  const { app, browsers } = world;
  const note = crypto.randomUUID();
  const write = () => db().execute(sql`insert into module_note values (${note})`);
  const writeThrice = () => write().then(write).then(write);
  const results = await app
    .as(browsers[calls[0].browser], () =>
      transaction(async () => {
        const [results] = await Promise.all([Promise.all(calls.map(callFunction)), writeThrice()]);
        await write();
        if (thenFails) throw new ModuleFailed();
        return results;
      }),
    )
    .catch((error) =>
      error instanceof ModuleFailed
        ? calls.map(() => ({ outcome: "put off" }))
        : Promise.reject(error),
    );
  const kept = await app.sql`select from module_note where note = ${note}`;
  expect(kept.count, "the module's own writes").toBe(thenFails ? 0 : 4);
  return results;
}
