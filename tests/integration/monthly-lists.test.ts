import { expect, test } from "vitest";
import { importUsers, listUsers } from "~/auth.server";
import { hasAccess } from "~/platform/access";
import { rolledBack, sharedApp } from "../support/app";
import { MONTHLY_LISTS } from "../support/ten-businesses";

const app = sharedApp();
const nameIn = (person) => person.split(" <")[0];
const firstNameIn = (name) => name.split(", ").at(-1).split(" ")[0];

async function followMonths(months) {
  const firstNames = new Map();

  async function importList(file, choices) {
    const { decisions } = await importUsers(Buffer.from(file), {
      defaultRoles: ["sales"],
      ...choices,
    });
    const open = (await listUsers()).filter(hasAccess);
    const people = open.map(({ id, name, email, roles, accessEndsOn, phone }) => {
      if (!firstNames.has(id)) firstNames.set(id, firstNameIn(name));
      expect(firstNameIn(name), "an account passed to someone else").toBe(firstNames.get(id));
      const more = [
        roles.join() !== "sales" && roles,
        accessEndsOn,
        Buffer.isBuffer(file) && phone,
      ];
      return [name, `<${email.replace("k.example", "")}>`, ...more].filter(Boolean).join(" ");
    });
    return {
      people: people.sort(),
      said: decisions.flatMap(({ remaining }) => remaining).join("\n"),
    };
  }

  for (const [month, { file, choices, staff, unanswered, answers }] of months.entries()) {
    const given = { update: month > 0, ...choices };
    const { people, said } = await importList(file, given);
    expect(people, said).toEqual((unanswered ?? staff).toSorted());
    const waiting = [...people, ...staff].filter(
      (person) => people.includes(person) !== staff.includes(person),
    );
    for (const person of waiting) expect(said).toContain(nameIn(person));
    if (!answers) continue;
    const answered = await importList(file, { ...given, ...answers });
    expect(answered.people, answered.said).toEqual(staff.toSorted());
  }
}

test.each(Object.entries(MONTHLY_LISTS))("%s is right, or asks and then is", (_, months) =>
  rolledBack(app, () => followMonths(months)),
);
