import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { externalSandbox } from "../support/sandbox";
import { MONTHLY_LISTS } from "./monthly-lists";

const nameIn = (person) => person.split(" <")[0];
const firstNameIn = (name) => name.split(", ").at(-1).split(" ")[0];

test.each(Object.entries(MONTHLY_LISTS))("%s is right, or asks and then is", async (_, months) => {
  const box = await externalSandbox({ LOG_LEVEL: "warn" });
  const firstNames = new Map();

  async function importList(file, flags) {
    writeFileSync(join(box.cwd, "list"), file);
    const run = await box.run(["import", "list", "--default-role", "sales", ...flags]);
    expect(run.code, run.stdout + run.stderr).toBe(0);
    const open = await box.sql`select *, access_ends_on::text as last_day from "user"
      where is_active and coalesce(access_ends_on >= current_date, true)`;
    const people = open.map(({ id, name, email, roles, last_day, phone }) => {
      if (!firstNames.has(id)) firstNames.set(id, firstNameIn(name));
      expect(firstNameIn(name), "an account passed to someone else").toBe(firstNames.get(id));
      const more = [roles.join() !== "sales" && roles, last_day, Buffer.isBuffer(file) && phone];
      return [name, `<${email.replace("k.example", "")}>`, ...more].filter(Boolean).join(" ");
    });
    return { people: people.sort(), said: run.stderr };
  }

  for (const [month, list] of months.entries()) {
    const { file, flags = [], staff, unanswered, answers, needsSecondImport } = list;
    const given = month > 0 ? ["--update", ...flags] : flags;
    const { people, said } = await importList(file, given);
    expect(people, said).toEqual((unanswered ?? staff).toSorted());
    const waiting = [...people, ...staff].filter(
      (person) => people.includes(person) !== staff.includes(person),
    );
    for (const person of waiting) expect(said).toContain(nameIn(person));
    if (!answers) continue;
    let answered = await importList(file, [...given, ...answers]);
    if (needsSecondImport) answered = await importList(file, given);
    expect(answered.people, answered.said).toEqual(staff.toSorted());
  }
});
