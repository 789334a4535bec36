import { describe, expect, test } from "vitest";
import { readFile } from "../support/staff-file";
import { workbook } from "../support/workbook";

const SALES = { defaultRoles: ["sales"] };

/** Each row in a few words: who it makes, or why it makes nobody. */
async function outcomes(file, choices = SALES) {
  return (await readFile(file, choices)).rows.map(({ person, leaving, problems }) => {
    if (!person) return leaving ? "left" : problems.join();
    return [person.name, person.email, person.phone, person.accessEndsOn].filter(Boolean).join(" ");
  });
}

test.each([
  [
    "a mail provider",
    "First Name [Required],Last Name [Required],Email Address [Required],Recovery Email,Status [READ ONLY],Work Phone,Mobile Phone,New Status [UPLOAD ONLY]",
    "Ida,Bell,ida@k.example,x@y.example,Active,,555 01,",
    "Max,Roe,max@k.example,,Suspended,,,",
  ],
  [
    "a directory",
    "userPrincipalName,displayName,surname,mail,givenName,accountEnabled,mobile",
    'ida_k@tenant.example,"Bell, Ida",Bell,ida@k.example,Ida,True,555 01',
    "m@tenant.example,Max,Roe,,Max,False,",
  ],
  [
    "an office suite",
    "Block credential,Display name,First name,Last name,Mobile Phone,Phone number,Title,User principal name",
    "False,Ida Bell (Yard),Ida,Bell,555 01,,Clerk,ida@k.example",
    "True,Max Roe,Max,Roe,,,,max@k.example",
  ],
  [
    "its import template",
    "User Name,First Name,Last Name,Office Number,Mobile Phone,Account disabled",
    "ida@k.example,Ida,Bell,12,555 01,no",
    "max@k.example,Max,Roe,13,,yes",
  ],
  [
    "an address book",
    "Title,First Name,Last Name,E-mail Address,E-mail 2 Address,Business Phone,Home Phone,Archived",
    "Ms,Ida,Bell,ida@k.example,i@home.example,555 01,555 99,",
    "Mr,Max,Roe,,,,,x",
  ],
  [
    "another",
    "Name,Given Name,Family Name,E-mail 1 - Type,E-mail 1 - Value,Phone 1 - Type,Phone 1 - Value,Date left",
    "Ida BELL,Ida,Bell,Work,ida@k.example,Mobile,555 01,",
    "Max Roe,Max,Roe,,,,,03/04/2021",
  ],
  [
    "an HR system",
    "Employee #,Last Name,First Name,Email (personal),Work Email,Phone #,Termination Date",
    "7,Bell,Ida,i@home.example,ida@k.example,555 01,0000-00-00",
    "8,Roe,Max,,max@k.example,,2029-12-31",
  ],
  [
    "a payroll",
    "Employee,Legal First Name,Legal Last Name,Work Contact: Work Email,Personal Mobile,Position Status",
    "E0107,Ida,Bell,ida@k.example,555 01,Active",
    "E0108,Max,Roe,max@k.example,,Retired",
  ],
  [
    "a rota",
    "Team Member,Email,Phone,Role,Account Status,Emergency Contact Phone",
    "Ida Bell,ida@k.example,555 01,Dog Walker,Signed In,999",
    "Max Roe,max@k.example,,admin,Terminated,",
  ],
  [
    "a time clock",
    "First Name,Last Name,Email,Admin,Mobile time entry,Enabled,Phone #",
    "Ida,Bell,ida@k.example,Y,Y,Y,555 01",
    "Max,Roe,max@k.example,,,N,",
  ],
])("a list from %s gives its staff, and skips its leaver", async (_from, ...lines) => {
  expect(await outcomes(lines.join("\n"))).toEqual(["Ida Bell ida@k.example 555 01", "left"]);
  expect((await readFile(lines.join("\n"), SALES)).rows[0].person.roles).toEqual(["sales"]);
});

test.each([
  ["name,surname", "Ida,Bell", "Ida Bell"],
  ["name,surname", "Ida May Bell,Bell", "Ida May Bell"],
  ["name,surname", '"Bell, Ida",Bell', "Ida Bell"],
  ["name,surname", "Ida BELL,Bell", "Ida BELL"],
  ["first name,surname", "Lee,Lee", "Lee Lee"],
  ["roepnaam,tussenvoegsel,achternaam", "Ana,van der,Berg", "Ana van der Berg"],
  ["roepnaam,tussenvoegsel,achternaam", "Ben,de,de Vries", "Ben de Vries"],
  ["roepnaam,tussenvoegsel,achternaam", "Tom,,Weg", "Tom Weg"],
  ["display name,first name,last name", "Reception,Bo,Reed", "Bo Reed"],
  ["name,first name,surname", "Front Desk,Ida,Bell", "Ida Bell"],
])("under %s, %s is %s", async (headings, cells, name) => {
  expect(await outcomes(`email,${headings}\ni@k.example,${cells}`)).toEqual([
    `${name} i@k.example`,
  ]);
});

test("a future leaving date is the last day, and our own past last day is kept", async () => {
  const file =
    "name,email,leaving date,access_ends_on\nA,a@k.example,2030-01-01,\nB,b@k.example,2031-05-01,2030-05-01\nC,c@k.example,,2020-01-01\nD,d@k.example,soon,";
  expect(await outcomes(file)).toEqual([
    "A a@k.example 2030-01-01",
    "B b@k.example 2030-05-01",
    "C c@k.example 2020-01-01",
    expect.stringContaining('not "soon"'),
  ]);
});

test("a status that is not understood is asked about, and never taken for active", async () => {
  const file =
    "name,email,status,active\nA,a@k.example,On leave,y\nB,b@k.example,Not terminated,y\nC,c@k.example,,\nD,d@k.example,,y";
  expect((await readFile(file, SALES)).oddStatuses).toEqual([
    "On leave",
    "Not terminated",
    "(empty)",
  ]);
  expect(
    await outcomes(file, { ...SALES, statuses: { "on leave": "active", "(empty)": "left" } }),
  ).toEqual([
    "A a@k.example",
    'status is "Not terminated". Say whether that means active or left',
    "left",
    "D d@k.example",
  ]);
});

test.each([
  ["Role", "Sales Admin", ["sales"], ["sales", "admin"]],
  ["Role", "sales admin", ["sales", "admin"], ["sales", "admin"]],
  ["Role", "Sales; Admin", ["sales", "admin"], ["sales", "admin"]],
  ["Role", "Admin Assistant", undefined, undefined],
  ["Role", "Kennel Assistant", ["kennel_staff"], undefined],
  ["Job Title", "Administrator", undefined, undefined],
])("under %s, %j is %j on the page and %j for the command", async (heading, title, ...expected) => {
  const rolesWith = async (choices) =>
    (await readFile(`name,email,${heading}\nA,a@k.example,${title}`, choices)).rows[0].person
      ?.roles;
  expect([await rolesWith({ suggests: true }), await rolesWith({})]).toEqual(expected);
});

test("a file in another language, or with no headings, is read by the columns chosen", async () => {
  const columns = { name: "naam", phone: "3" };
  expect(
    await outcomes("Personeel\nNaam;Post;Nummer\nIda;i@k.example;555", { ...SALES, columns }),
  ).toEqual(["Ida i@k.example 555"]);
  expect(
    await outcomes("Ida,i@k.example\nMax,m@k.example", { ...SALES, columns: { name: 0 } }),
  ).toHaveLength(2);
  await expect(
    readFile("name,email\nA,a@k.example", { columns: { roles: "Job" } }),
  ).rejects.toThrow('no column "Job"');
});

test("a lost letter matters only in a column that is used", async () => {
  expect(await outcomes("name,email,notes\nA,a@k.example,caf\ufffd Ã©")).toEqual(["A a@k.example"]);
  const damaged = "name,email\nRen\ufffd,a@k.example";
  await expect(outcomes(damaged)).rejects.toThrow("garbled");
});

describe("a workbook", () => {
  const list = (name) => [
    ["Staff"],
    [],
    ["Name", "Email", "Phone", "Active", "End date"],
    [name, "i@k.example", 447700900123, true, new Date("2031-03-04")],
  ];

  test.each([false, true])("has true dates and numbers (counted from 1904: %s)", async (is1904) => {
    const file = workbook({ Staff: list("Ida") }, { is1904 });
    expect(await outcomes(file)).toEqual(["Ida i@k.example 447700900123 2031-03-04"]);
    expect((await readFile(file, SALES)).rows[0].line).toBe(4);
  });

  test.each([
    ["00000 000000", "07700 900101"],
    ["0#### ######", "07700 900101"],
    ['"+44 "0000\\ 000000', "+44 7700 900101"],
    ["[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", "(770) 090-0101"],
    ["0.00E+00", "7700900101"],
  ])("shows a phone number with the format %s as %s", async (format, phone) => {
    const rows = [
      ["Name", "Email", "Phone"],
      ["Ida", "i@k.example", { number: 7700900101, format }],
    ];
    expect(await outcomes(workbook({ Staff: rows }))).toEqual([`Ida i@k.example ${phone}`]);
  });

  test("is read from the first sheet on show that has a list, or the one chosen", async () => {
    const file = workbook({
      Notes: [["Read me"]],
      ".Old": list("Old"),
      Now: list("Ida"),
      Next: list("Max"),
      Blank: [],
    });
    expect((await readFile(file, SALES)).layout).toMatchObject({
      sheet: "Now",
      sheets: ["Notes", ".Old", "Now", "Next"],
    });
    expect((await outcomes(file, { ...SALES, sheet: "Next" }))[0]).toMatch(/^Max/);
    await expect(readFile(file, { sheet: "None" })).rejects.toThrow("The sheets are: Notes");
  });

  test.each([
    ["unpacks to too much", " ".repeat(30e6), "more than 25 MB"],
    [
      "has one cell in a far corner",
      '<row r="90000"><c r="XFD90000"><v>1</v></c></row>',
      "1,000 columns",
    ],
    [
      "has a row 0",
      '<row r="0"><c r="ZZZZZZZ0"><v>1</v></c></row>',
      "not an Excel (.xlsx) workbook",
    ],
    [
      "has too many cells",
      '<row r="1"><c r="ALL1"><v>1</v></c></row>'.repeat(2001),
      "2,000,000 cells",
    ],
    ["is 24 MB of spaces", " ".repeat(24e6), "The file is empty"],
    ["has a row past any end", '<row r="1e12"><c><v>1</v></c></row>', "100,000 rows"],
    [
      "has only formatting there",
      '<row r="1048576"><c r="XFD1048576" s="1"/></row>',
      "The file is empty",
    ],
  ])("that %s is refused", async (_what, rows, cause) => {
    await expect(readFile(workbook({ Staff: rows }))).rejects.toThrow(cause);
  });
});
