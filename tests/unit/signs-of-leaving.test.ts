import { describe, expect, test } from "vitest";
import { readFile } from "../support/staff-file";
import { workbook } from "../support/workbook";

const SALES = { defaultRoles: ["sales"] };
const HEADINGS = ["Name", "Email"];
const IDA = ["Ida Bell", "ida@k.example"];
const TOM = ["Tom Old", "tom@k.example"];

/** The names of those who are pointed out, or taken to have left. */
async function pointedOut(file, choices) {
  const { rows } = await readFile(file, { ...SALES, ...choices });
  return rows.filter(({ sign, leaving }) => sign || leaving).map(({ name }) => name);
}

test.each([
  "Tom Old (LEFT)",
  "Tom Old [inactive]",
  "Tom Old - left 30/9",
  "Tom Old – resigned",
  "Tom Old LEFT",
  "Tom Old left in May",
  "Tom Old Left 30/9",
  "Tom Old *leaver*",
  "Tom Old, no longer with us",
  "Tom Old (ex-employee)",
  "LEAVER - Tom Old",
  "(Former) Tom Old",
  "Tom Old (ausgeschieden)",
  "Tom Old (uit dienst)",
])("%s is Tom Old, and is pointed out", async (name) => {
  expect(await pointedOut(`Name,Email\n${IDA}\n"${name}",tom@k.example`)).toEqual(["Tom Old"]);
});

test.each([
  "Terry Gone",
  "Sam Leaver",
  "Leaver, Sam",
  "Leaver (Sam)",
  "Anna LEFT",
  "Mary Jane Leaver",
  "Mary Jane LEAVER",
  "Jo Smith-Leaver",
  "Jo Smith (née Leaver)",
  "Eva de Baja",
  "sam leaver",
  "Alex Former",
  "Ida Bell (Yard)",
])("%s sets nothing off, as a name or in another column", async (name) => {
  const email = `${name.replace(/[^a-z]/gi, "")}@k.example`;
  const read = await readFile(`Name,Email,Manager\n"${name}",${email},\n${IDA},"${name}"`, SALES);
  expect([read.rows.map(({ sign }) => sign), read.doubts]).toEqual([[undefined, undefined], []]);
});

test.each([
  ["left 30/9", true],
  ["Has left", true],
  ["Keys returned; no longer works here", true],
  ["Resigned, moving abroad", true],
  ["démission le 30/09", true],
  ["left-handed", false],
  ["left keys in the office", false],
  ["3 days left", false],
  ["on maternity leave", false],
  ["not leaving", false],
  ["former vet nurse", false],
  ["Left Bank Road", false],
  ["Retired Greyhound Handler", false],
  ["Sam Leaver", false],
])("the remark %j is a sign: %s", async (note, isSign) => {
  for (const heading of ["Notes", "", "Job title"]) {
    const file = `Name,Email,${heading}\n${IDA},\n${TOM},"${note}"`;
    expect(await pointedOut(file)).toEqual(isSign ? ["Tom Old"] : []);
  }
});

describe.each([
  "Leavers",
  "LEFT",
  "Former Staff",
  "Former kennel staff",
  "Ex-employees",
  "Staff who have left",
  "No longer active",
  "--- Leavers 2029 ---",
  "Ehemalige Mitarbeiter",
])("%s", (title) => {
  test("is a section's title, until one for current staff", async () => {
    const file = `${HEADINGS}\n${title}\n${HEADINGS}\n${TOM}\nCurrent staff,\n${IDA}`;
    expect(await pointedOut(file)).toEqual(["Tom Old"]);
    expect((await readFile(file, SALES)).rows).toHaveLength(2);
  });

  test("is a whole list's title", async () => {
    expect(await pointedOut(`${title}\n${HEADINGS}\n${TOM}`)).toEqual(["Tom Old"]);
  });

  test("is a sheet that is not read though it was open, and whose people are pointed out", async () => {
    const file = workbook({ [title]: [HEADINGS, TOM], Staff: [HEADINGS, IDA, TOM] });
    expect((await readFile(file, SALES)).layout.sheet).toBe("Staff");
    expect(await pointedOut(file)).toEqual(["Tom Old"]);
    expect(await pointedOut(file, { sheet: title })).toEqual(["Tom Old"]);
  });
});

test.each([
  "Left Bank Kennels",
  "Leaver & Sons staff",
  "Staff, excluding leavers",
  "Terminated: No",
])("the title %s sets nothing off", async (title) => {
  expect(await pointedOut(`"${title}"\n${HEADINGS}\n${IDA}`)).toEqual([]);
});

test("a newcomer is not taken for the leaver whose address they have", async () => {
  const file = workbook({ Staff: [HEADINGS, IDA], Leavers: [HEADINGS, ["Tom Old", IDA[1]]] });
  expect(await pointedOut(file)).toEqual([]);
});

describe("a heading over dates for everyone", () => {
  const list = (heading) => `Name,Email,${heading}\n${IDA},2031-03-25\n${TOM},2021-03-25`;

  test.each(["Work End Date", "Placement finish", "Date employment ceased", "Employed until"])(
    "%s is the leaving date",
    async (heading) => {
      expect(await pointedOut(list(heading))).toEqual(["Tom Old"]);
    },
  );

  test.each(["Probation ends", "VisaExpiry", "Beschäftigungsende"])(
    "%s is asked about",
    async (heading) => {
      expect((await readFile(list(heading), SALES)).doubts).toMatchObject([{ heading }]);
      expect(
        (await readFile(list(heading), { ...SALES, ignoreColumns: [heading] })).doubts,
      ).toEqual([]);
    },
  );
});

test("an entry under a heading about leaving is a sign, but a rota's Finish is not", async () => {
  const file = `Name,Email,Reason for leaving,Finish,Days left\n${IDA},,17:00,3\n${TOM},Moved away,18:00,`;
  expect(await pointedOut(file)).toEqual(["Tom Old"]);
  expect((await readFile(file, SALES)).rows[0].problems).toEqual([]);
});

test("a title ends the section before it, but not what the whole list is", async () => {
  const sections = `${HEADINGS}\nLeavers\n2029\n${TOM}\nVolunteers\n${IDA}`;
  const people = async (file, choices) =>
    (await pointedOut(file, choices)).filter((name) => name.includes(" "));
  expect(await people(sections)).toEqual(["Tom Old"]);
  expect(await people(sections, { statuses: { Leavers: "left" } })).toEqual(["Tom Old"]);
  const sheet = workbook({ Leavers: [HEADINGS, TOM, ["Kennels"], IDA] });
  expect(await people(sheet)).toEqual(["Tom Old", "Ida Bell"]);
});

test.each([
  "Start Date",
  "HireDate",
  "Date joined",
  "Date of birth",
  "Eintritt",
  "Date d'entrée",
  "Fecha de alta",
  "Datum in dienst",
])("%s is not asked about, though some have none", async (heading) => {
  const file = `Name,Email,${heading}\n${IDA},2021-03-25\n${TOM},`;
  expect((await readFile(file, SALES)).doubts).toEqual([]);
});

describe("a status", () => {
  const read = async (status, statuses, heading = "Status") => {
    const file = `Name,Email,${heading}\n${TOM},${status}`;
    const [{ leaving, sign }] = (await readFile(file, { ...SALES, statuses })).rows;
    return leaving ? "left" : sign ? "in doubt" : "active";
  };

  test.each(["locked", "Active", "Terminated", "invited", "Seasonal"])(
    "%s means what the admin says",
    async (status) => {
      for (const meaning of ["left", "active"])
        expect(await read(status, { [status.toUpperCase()]: meaning })).toBe(meaning);
    },
  );

  test("locked is in doubt, except in our own export", async () => {
    expect(await read("Locked")).toBe("in doubt");
    expect(await read(",locked", {}, "access_ends_on,status")).toBe("active");
  });

  test("an answer about one column's yes does not turn another's round", async () => {
    expect(await read("yes,no", { yes: "left", no: "active" }, "Enabled,Status")).toBe("active");
  });
});
