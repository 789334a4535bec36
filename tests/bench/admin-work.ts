// Every admin page, action and command, with the database 20 ms away.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { startMailbox } from "../support/mailbox";
import { startGatehouse } from "./contenders";
import { median, timed } from "./load";
import { compare, header } from "./report";

const ROUNDS = 5;

async function expectStatus(answer, status) {
  const page = await answer;
  if (page.status !== status) throw new Error(`Expected ${status}: ${page.status} ${page.text}`);
}

/** The median time of `work`. What `prepare` returns is handed to it, and is not timed. */
async function measure(work, prepare = () => {}) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const prepared = await prepare(round);
    times.push(await timed(() => work(prepared)));
  }
  return median(times);
}

const idsOf = async ({ sql }, count, offset = 0) =>
  (
    await sql`select id from "user" where not 'admin' = any(roles) order by id limit ${count} offset ${offset}`
  ).map(({ id }) => id);

async function timeBulk(server, change, count) {
  const { admin, sql } = server;
  const user = await idsOf(server, count);
  const people = sql(user);
  async function reset() {
    await sql`update "user" set is_active = ${change !== "reactivate"}, roles = '{sales,photographer}' where id in ${people}`;
    await sql`insert into session (id, user_id, token, expires_at)
      select id, id, md5(id), now() + interval '12 hours' from "user" where id in ${people} on conflict do nothing`;
    await sql`delete from outbox`;
    if (change === "invite") await sql`delete from account where user_id in ${people}`;
  }
  const path = `/admin/users/bulk?change=${change}&user=${user.join("&user=")}`;
  const post = async ({ hidden }) =>
    expectStatus(admin.post("/admin/users/bulk", { ...hidden(), user }), 302);
  return [
    await measure(() => expectStatus(admin.get(path), 200), reset),
    await measure(post, () => reset().then(() => admin.get(path))),
  ];
}

const PAGES =
  `/ /admin/users /admin/users/new /admin/users/ID /admin/users/ID/deactivate /admin/users/ID/secure
  /admin/users/ID/temporary-password /admin/users/ID/erase /admin/users/export.csv /admin/access /admin/audit
  /admin/audit?person=priya /admin/audit/export.csv /admin/system`.split(/\s+/);

const ACTIONS = {
  "Add a user": (id) => [
    "/admin/users/new",
    { name: "Al", email: `${id}@example.org`, roles: "sales" },
  ],
  "Edit someone": (id) => [`/admin/users/${id}`, { phone: "555 0100" }],
  "Send a reset link": (id) => [`/admin/users/${id}`, { intent: "reset-link" }],
  "End their sessions": (id) => [`/admin/users/${id}`, { intent: "end-sessions" }],
  "Give a temporary password": (id) => [`/admin/users/${id}/temporary-password`],
  "Secure an account": (id) => [`/admin/users/${id}/secure`],
  Deactivate: (id) => [`/admin/users/${id}/deactivate`],
  Erase: (id) => [`/admin/users/${id}/erase`],
  "End everyone's sessions": () => ["/admin/users/sign-out-everyone"],
};

async function timeEverything(server, folder) {
  const { admin, command } = server;
  const ids = await idsOf(server, ROUNDS);
  const times = {};
  for (const path of PAGES)
    times[`\`${path}\``] = await measure(() =>
      expectStatus(admin.get(path.replace("ID", ids[0])), 200),
    );
  for (const [what, make] of Object.entries(ACTIONS)) {
    async function open(round) {
      const [path, typed] = make(ids[round]);
      return [path, { ...(await admin.get(path)).form(), ...typed }];
    }
    times[what] = await measure((post) => expectStatus(admin.post(...post), 302), open);
  }
  const list = join(folder, "list.csv");
  writeFileSync(list, (await command("export", "--active", "true")).stdout);
  const commands = [
    ["export"],
    ["import", list, "--update"],
    ["reset-link", "user1@example.com"],
    ["backup", join(folder, "backup"), "--force"],
    ["migrate"],
    ["doctor"],
  ];
  for (const words of commands)
    times[`\`gatehouse ${words[0]}\``] = await measure(() => command(...words));
  times["`gatehouse replace-role`"] = await timed(() =>
    command("replace-role", "photographer", "sales"),
  );
  return times;
}

export async function adminWork(start, folder) {
  const mailbox = await startMailbox();
  const startWith = (users) => start(startGatehouse, users, 20, { SMTP_URL: mailbox.url });
  try {
    const server = await startWith(2000);
    header("Database 20 ms away, median", "200 people", "2 people", "Ratio");
    for (const change of [
      "add:kennel_staff",
      "remove:sales",
      "deactivate",
      "reactivate",
      "invite",
    ]) {
      const [many, two] = [await timeBulk(server, change, 200), await timeBulk(server, change, 2)];
      compare(`\`${change}\`: the review`, " ms", [many[0], two[0]]);
      compare(`\`${change}\`: the change`, " ms", [many[1], two[1]]);
    }
    const large = await timeEverything(await startWith(2000), folder);
    const small = await timeEverything(await startWith(20), folder);
    header("Database 20 ms away, median", "2,000 people", "20 people", "Ratio");
    for (const what of Object.keys(large)) compare(what, " ms", [large[what], small[what]]);
  } finally {
    await mailbox.close();
  }
}
