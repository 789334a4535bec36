import { importUsers, inspectImport, listUsers } from "~/auth.server";
import { ownApp } from "./app";
import { monthlyLists } from "./monthly-lists";

const PATH = "/admin/users/import";

/** An app with a signed-in admin called Boss, into which this list has been imported. */
export async function business(list = monthlyLists().first, settings = {}) {
  const app = await ownApp(settings);
  const admin = await app.signIn(
    await app.addUser({ name: "Boss", email: "boss@k.example", roles: ["admin"] }),
  );
  await app.asSystem(() => importUsers(Buffer.from(list), { defaultRoles: ["sales"] }));
  const find = async (name) => (await app.asSystem(() => listUsers({ search: name })))[0];
  const everything = () =>
    app.sql`select *, (select count(*) from audit_event) from "user" order by id`;
  /** Sends the preview's form as it stands, with these fields changed. */
  function send(preview, fields = {}) {
    const groups = [...preview.body.matchAll(/<select[^>]* name="(group-\w+)"/g)].map(
      ([, name]) => [name, "rows"],
    );
    const ticks = [...preview.body.matchAll(/ name="(offer|roles-\d+)"/g)].map(([, name]) => [
      name,
      preview.ticked(name),
    ]);
    const asShown = {
      ...preview.hidden(),
      ...Object.fromEntries([...groups, ...ticks]),
      title: preview.fields("title"),
    };
    return admin.submit(PATH, { ...asShown, intent: "import", ...fields });
  }
  return { app, admin, find, everything, send, preview: (file) => admin.upload(PATH, file) };
}

/** What importing the file would do. */
export async function previewImport(file, options) {
  const { plan, problem } = await inspectImport(file, options);
  return plan ?? Promise.reject(new Error(problem.message));
}
