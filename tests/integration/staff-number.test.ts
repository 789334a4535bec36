import { expect, test } from "vitest";
import * as auth from "~/auth.server";
import { ownApp, sharedApp } from "../support/app";
import { dump } from "../support/database";
import { readFile } from "../support/staff-file";

const app = sharedApp();
const numberOf = async ({ id }) => (await app.asSystem(() => auth.getUser(id))).staffNumber;

test("an admin sets it in Add user and on the person's page, and the trail shows that", async () => {
  const admin = await app.signedIn("admin");
  const person = { name: "Mia Roth", email: "mia@one.example", roles: "sales" };
  const { location } = await admin.post("/admin/users/new", { ...person, staffNumber: " 0041 " });
  expect((await admin.get(location)).field("staffNumber")).toBe("0041");
  const page = await admin.submitEdit(location, { ...person, staffNumber: "K-7" });
  expect(page.text).toContain("Staff number from 0041 to K-7");

  expect(
    (await admin.submitEdit(location, { ...person, staffNumber: "" })).field("staffNumber"),
  ).toBe("");
});

test("nobody sets their own, and two people may share one", async () => {
  await app.addUser({ staffNumber: "12" });
  const self = await app.signIn(await app.addUser({ staffNumber: "12" }));
  await self.edit("/profile", { name: "Renamed", staffNumber: "13" });
  await app.as(self, () => auth.updateProfile({ staffNumber: "13" }));
  expect(await numberOf(self.user)).toBe("12");
});

test.each([
  ["0987", "987"],
  ["986", "00986"],
  ["EMP 985", "emp985"],
  ["emp984", "EMP 984"],
])("the number %s is found by a search for %s", async (staffNumber, search) => {
  const { id } = await app.addUser({ staffNumber });
  expect(await app.asSystem(() => auth.listUsers({ search }))).toMatchObject([{ id }]);
});

test("it is exported last, keeps its zeros through an import, and is erased", async () => {
  const person = await app.addUser({ email: "a@two.example", staffNumber: "00777" });
  const csv = await app.asSystem(() => auth.exportUsers({ search: "two.example" }));
  expect(csv).toMatch(/,status,staff_number\b.*,active,'00777\b/s);
  const other = await ownApp();
  await other.asSystem(() => auth.importUsers(Buffer.from(csv)));
  expect(await other.asSystem(() => auth.listUsers())).toMatchObject([{ staffNumber: "00777" }]);

  await app.asSystem(async () => {
    await auth.updateUser(person.id, { staffNumber: "K#778" });
    await auth.deactivateUser(person.id);
    await auth.eraseUser(person.id);
  });
  expect(await dump(app.sql)).not.toMatch(/\b00777\b|k#778/i);
});

const read = async (heading, value, choices) =>
  (await readFile(`${heading},Name,Email,Roles\n${value},Ida,ida@k.example,sales`, choices))
    .rows[0];

test.each([
  ...[
    "staff_number",
    "Employee No",
    "Employee #",
    "Employee ID",
    "Emp. No.",
    "Payroll Number",
    "Staff Identifier",
  ],
  ...["Personalnummer", "Pers.-Nr.", "Matricule", "N° salarié", "Numéro d'employé"],
  ...["Nº de empleado", "Código empleado", "Personeelsnummer", "Medewerkernummer"],
])("a list has it under %s", async (heading) => {
  expect((await read(heading, "0041")).person.staffNumber).toBe("0041");
});

test.each(["No.", "#", "ID", "Nr", "N°", "Number", "Position ID", "Manager ID", "Personal Number"])(
  "%s is taken for it only if the admin says so",
  async (heading) => {
    expect((await read(heading, "7")).person.staffNumber).toBeUndefined();
    expect((await read(heading, "7", { columns: { staffNumber: 0 } })).person.staffNumber).toBe(
      "7",
    );
  },
);

test.each(["", "n/a", "4.1E+11", "9".repeat(61), "4\u00071"])(
  "the value %j is left out, and stops nothing",
  async (value) => {
    const { person, problems } = await read("Employee No", value);
    expect([person.staffNumber, problems]).toEqual([undefined, []]);
  },
);
