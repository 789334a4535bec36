// Where a list could be read two ways, it is never read towards access.
import { describe, expect, test } from "vitest";
import { readFile } from "../support/staff-file";
import {
  ERROR_CELL,
  FORMULA_CELL,
  hiddenRow,
  struckOut,
  TIME_CELL,
  workbook,
} from "../support/workbook";

const SALES = { defaultRoles: ["sales"] };
const IDA = ["Ida Bell", "ida@k.example"];
const MAX = ["Max Roe", "max@k.example"];

async function outcomes(file, choices = SALES) {
  return (await readFile(file, choices)).rows.map(({ person, leaving, problems }) =>
    person
      ? [person.name, person.accessEndsOn].filter(Boolean).join(" until ")
      : leaving
        ? "left"
        : problems.join(),
  );
}

test.each([
  [
    "a tick for active",
    "Given name,Surname,Email,Activated",
    "Ida,Bell,ida@k.example,TRUE",
    "Max,Roe,max@k.example,FALSE",
  ],
  [
    "German",
    "Vorname;Name;E-Mail;Eintritt;Austrittsdatum",
    "Ida;Bell;ida@k.example;01.02.2020;",
    "Max;Roe;max@k.example;01.02.2020;31.05.2023",
  ],
  [
    "French",
    "Prénom;Nom;Courriel;Date de sortie",
    "Ida;Bell;ida@k.example;",
    "Max;Roe;max@k.example;31/05/2023",
  ],
  [
    "Spanish",
    "Nombre;Apellidos;Correo electrónico;Estado",
    "Ida;Bell;ida@k.example;Activo",
    "Max;Roe;max@k.example;Baja",
  ],
  [
    "Dutch",
    "Voornaam;Achternaam;E-mailadres;Datum uit dienst",
    "Ida;Bell;ida@k.example;",
    "Max;Roe;max@k.example;31-05-2023",
  ],
  [
    "a record's id under Name",
    "name,employee_name,company_email,relieving_date",
    "EMP-0007,Ida Bell,ida@k.example,",
    "EMP-0008,Max Roe,max@k.example,2023-05-31",
  ],
  ["a year of the last century", "Name,Email,Termination Date", `${IDA},`, `${MAX},5/31/98`],
  [
    "a rehire",
    "Name,Email,Status,Termination Date,Rehire Date",
    `${IDA},Active,2022-01-31,2023-02-01`,
    `${MAX},Terminated,2023-05-31,2021-01-01`,
  ],
])("a list with %s lets in Ida Bell, and not the leaver", async (_, ...lines) => {
  expect(await outcomes(lines.join("\n"))).toEqual(["Ida Bell", "left"]);
});

test("someone who has resigned works their notice, and someone who is suspended does not", async () => {
  const file = `Name,Email,Status,Termination Date\n${IDA},Resigned,2030-02-28\n${MAX},Suspended,2030-02-28`;
  expect(await outcomes(file)).toEqual(["Ida Bell until 2030-02-28", "left"]);
});

test("among other job titles, Administrator is a job and not our Admin", async () => {
  const { rows } = await readFile(
    `Name,Email,Role\n${IDA},Dog walker\n${MAX},Administrator`,
    SALES,
  );
  expect(rows.map(({ person }) => person.roles)).toEqual([["sales"], ["sales"]]);
});

describe("a column that is not used is judged by its values", () => {
  const doubts = async (first, second) =>
    (await readFile(`Name,Email,Xyzzy\n${IDA},${first}\n${MAX},${second}`, SALES)).doubts.map(
      ({ holds }) => holds,
    );

  test.each([
    ["Y", "N", "yes and no"],
    ["ja", "nein", "yes and no"],
    ["", "x", "yes and no"],
    ["working", "left in May", "words of status"],
    ["", "31 May 2023", "dates for only some people"],
  ])("%j and %j are %s", async (first, second, holds) => {
    expect(await doubts(first, second)).toEqual([holds]);
  });

  test("beside a status, yes and no are asked about only under a heading that may be one too", async () => {
    const file = `Name,Email,Status,Remote,VIP,has-2fa,Enabled in payroll\n${IDA},Active,y,n,1,yes\n${MAX},Active,n,y,0,no`;
    expect((await readFile(file, SALES)).doubts).toMatchObject([{ heading: "Enabled in payroll" }]);
  });

  test.each([
    ["2020-01-01", "2021-01-01"],
    ["Yard", "Office"],
    ["checked", "checked"],
    ["", ""],
  ])("%j and %j raise no doubt", async (first, second) => {
    expect(await doubts(first, second)).toEqual([]);
  });
});

describe("in a workbook", () => {
  const HEADINGS = ["Name", "Email", "Last day"];
  const book = (rows, options) => workbook({ Staff: [HEADINGS, ...rows] }, options);

  test.each([true, 1])("dates count from 1904 when the flag is %s", async (is1904) => {
    expect(await outcomes(book([[...IDA, new Date("2031-03-25")]], { is1904 }))).toEqual([
      "Ida Bell until 2031-03-25",
    ]);
  });

  test.each([
    ["an error", book([[...IDA, ERROR_CELL]]), /Last day.*#N\/A/],
    ["a formula with no value", book([[...IDA, FORMULA_CELL]]), /Last day.*formula/],
    [
      "a merge",
      book([[...MAX, new Date("2031-03-25")], IDA], { merged: "C2:C3" }),
      /Last day.*merged/,
    ],
  ])("%s in a column that is used is named", async (_, file, problem) => {
    expect((await outcomes(file)).at(-1)).toMatch(problem);
  });

  test.each([ERROR_CELL, FORMULA_CELL, TIME_CELL])(
    "%j in any other column does no harm",
    async (cell) => {
      expect(
        await outcomes(
          workbook({
            Staff: [
              ["Name", "Email", "Starts at"],
              [...IDA, cell],
            ],
          }),
        ),
      ).toEqual(["Ida Bell"]);
    },
  );

  test("a date that has lost its format still counts from 1904", async () => {
    expect(await outcomes(book([[...IDA, 46470]], { is1904: true }))).toEqual([
      "Ida Bell until 2031-03-25",
    ]);
  });

  test("hidden and struck-out rows are marked", async () => {
    const { rows } = await readFile(
      book([IDA, hiddenRow(MAX), ["Jo Ash", "jo@k.example"].map(struckOut)]),
      SALES,
    );
    expect(rows.map(({ sign }) => sign?.text)).toEqual([undefined, "hidden", "struck out"]);
  });

  test("the sheet that was open when it was saved is read", async () => {
    expect(
      await outcomes(
        workbook({ January: [HEADINGS, MAX], February: [HEADINGS, IDA] }, { openSheet: 1 }),
      ),
    ).toEqual(["Ida Bell"]);
  });
});
