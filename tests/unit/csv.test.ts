import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { isAuthError } from "~/auth/errors";
import { nameField } from "~/auth/fields";
import { csvLines } from "~/platform/csv";
import { readFile } from "../support/staff-file";

const read = async (file, options) => (await readFile(file, options)).rows;
const ANA = {
  name: "Ana O’Núñez",
  email: "ana@example.com",
  roles: ["sales", "kennel_staff"],
  phone: "+44 7700 900123",
  accessEndsOn: "2031-03-25",
};
const PLAIN =
  "name,email,roles,phone,access_ends_on\nAna O’Núñez,ana@example.com,sales kennel_staff,+44 7700 900123,2031-03-25\n";
const withDates = (...dates) =>
  `name,email,roles,last day\n${dates.map((date) => `A,a@example.com,sales,"${date}"`).join("\n")}`;
const daysOf = async (...args) => (await read(...args)).map((row) => row.person?.accessEndsOn);

test.each([
  ["a byte-order mark", `\ufeff${PLAIN}`],
  ["UTF-16 with tabs", iconv.encode(PLAIN.replaceAll(",", "\t"), "utf-16le", { addBOM: true })],
  ["Windows line ends", PLAIN.replaceAll("\n", "\r\n")],
  ["a million blank lines after it", PLAIN + "\n".repeat(1e6)],
  ["old Mac line ends", PLAIN.replaceAll("\n", "\r")],
  ["a sep= line", `sep=;\n${PLAIN.replaceAll(",", ";")}`],
  [
    "a title and blank rows",
    `Staff "2031, by name\n\n,,,,\n${PLAIN.replace("\n", "\n,,,,\n\n")}\n\x1a`,
  ],
  ["a code fence around it", ["```csv", PLAIN, "```"].join("\n")],
  ["spaces around cells", PLAIN.replaceAll(",", " ,\u00a0")],
  [
    "other headings, in another order, with extras",
    'Notes;Last Day;Role(s);E-mail;Mobile (optional);Full Name\n"likes; dogs";25 March 2031;"Kennel Staff; Sales";Ana <ANA@example.com>;="+44 7700 900123";Ana O’Núñez',
  ],
  [
    "first and last names",
    "First name,Surname,Email address,Roles,Tel,End date\nAna,O’Núñez,ana@example.com,Sales and kennel-staff,'+44 7700 900123,3/25/31",
  ],
])("a file with %s reads the same", async (_what, file) => {
  expect((await read(file)).map((row) => row.person)).toEqual([ANA]);
});

test("a column that is not used is named, even one with no heading", async () => {
  const { notes, rows } = await readFile(
    Buffer.from("Name,Email,Role,,,Notes,Phone\nAl,al@example.com,sales,admin,,,n/a"),
    {},
  );
  expect(notes).toEqual(["These columns are ignored: column 4 (no heading), Notes."]);
  expect(rows[0].person).toEqual({ name: "Al", email: "al@example.com", roles: ["sales"] });
});

test("line numbers are the file's own", async () => {
  const file =
    'Staff\nname,email,roles,notes\n\nA,a@example.com,sales,"two\nlines"\nB,b@example.com,sales,\n';
  expect((await read(file)).map((row) => row.line)).toEqual([4, 6]);
});

describe("dates", () => {
  test.each([
    "2031/3/25",
    "25.03.2031",
    "25/03/31",
    "03/25/2031",
    "25-Mar-31",
    "2031年3月25日",
    "25th of March 2031",
    "March 25th, 2031",
    "Tuesday, 25 March 2031",
    "20310325",
    "47932",
    "2031-03-25 00:00:00",
    "3/25/2031 12:00 AM",
  ])("%s is 25 March 2031", async (date) =>
    expect(await daysOf(withDates(date))).toEqual(["2031-03-25"]),
  );

  test("one clear date, or the caller, settles the whole column", async () => {
    expect(await daysOf(withDates("03/04/2031", "25/04/2031"))).toEqual([
      "2031-04-03",
      "2031-04-25",
    ]);
    expect(await daysOf(withDates("03/04/2031", "04/25/2031"))).toEqual([
      "2031-03-04",
      "2031-04-25",
    ]);
    expect(await daysOf(withDates("03/04/2031"), { dateOrder: "dmy" })).toEqual(["2031-04-03"]);
  });
});

test.each([
  ["", "The file is empty"],
  ["name,email,roles\n", "no people"],
  ["Ana,ana@example.com,sales", "No row of headings"],
  ["name,email\nA,a@example.com", "no column for roles"],
  ["name,email,E-mail,roles\nA,a@example.com,b@example.com,sales", "mean the same thing"],
  [
    'name,email,roles\nA,a@example.com,sales\n"B,b@example.com,sales',
    "Line 3 has a quotation mark",
  ],
  [`name,email,roles${"\n".repeat(1e6)}A,a@example.com,sales`, "more than 100,000 rows"],
  [
    `name,email,roles\nA,a@example.com,sales,${"x".repeat(32_768)}`,
    "32,767 characters in one cell",
  ],
  [`name,email,roles\nA,a@example.com,sales${",".repeat(998)}`, "1,000 columns"],
  ["PK\x03\x04rest of a workbook", "Excel (.xlsx)"],
  [withDates("03/04/2031", "2031-03-25"), "03/04/2031 on line 2 is ambiguous"],
  [withDates("25/03/2031", "03/25/2031"), "Line 2 has the day first"],
  [iconv.encode(PLAIN, "macintosh"), "encoding is not clear"],
  [
    iconv.encode("name,email,roles\nИванов,i@example.com,sales", "windows-1251"),
    "encoding is not clear",
  ],
  [
    iconv.decode(Buffer.from("name,email,roles\nNúñez,n@example.com,sales"), "windows-1252"),
    "garbled",
  ],
])("a file that cannot be trusted is refused with the cause: %#", async (file, cause) => {
  await expect(read(file)).rejects.toThrow(cause);
});

test.each(["macintosh", "windows-1252", "utf-16be"])(
  "%s is read once it is chosen, and never guessed",
  async (encoding) => {
    const file = iconv.encode(PLAIN, encoding);
    await expect(read(file)).rejects.toMatchObject({ details: { field: "encoding" } });
    expect((await read(file, { encoding }))[0].person).toEqual(ANA);
  },
);

test("a heading that did not decode is asked about, and a note is seen even so", async () => {
  const latin = (text) => readFile(Buffer.from(text, "latin1"), { defaultRoles: ["sales"] });
  await expect(latin("Prénom;Nom;Courriel\nIda;Bell;i@k.example")).rejects.toThrow("encoding");
  expect(
    (await latin("Nom;Courriel;Notes\nIda Bell;i@k.example;démission")).rows[0].sign,
  ).toBeDefined();
});

test.each([
  ["A,a@example.com,sales,4.47701E+11,", "rounded the phone number"],
  ["A,a@example.com,sales,,31/02/2031", 'not "31/02/2031"'],
  ["A,a@example.com,not admin,,", '"not" is not a role'],
  ["A,a@example.com,,,", "Choose at least one role"],
  [",a@example.com,sales,,", "Enter a name"],
  ["A,a@example.com,sales,,,admin", "more cells than headings"],
])("the row %j says what is wrong with it", async (row, problem) => {
  const [{ person, problems }] = await read(`name,email,roles,phone,access_ends_on\n${row}`);
  expect([person, problems.join()]).toEqual([undefined, expect.stringContaining(problem)]);
});

test("any name that can be stored survives an export and an import", async () => {
  const names = fc.string({
    unit: fc.constantFrom(..."'=+-@\"0,; aÃ©李\u00a0\u200b"),
    minLength: 1,
    maxLength: 6,
  });
  const survives = fc.asyncProperty(names, async (typed) => {
    const name = nameField.safeParse(typed).data;
    fc.pre(name !== undefined);
    const file = csvLines([
      ["name", "email", "roles"],
      [name, "a@example.com", "sales"],
    ]);
    expect((await read(file, { encoding: "utf-8" }))[0].person.name).toBe(name);
  });
  await fc.assert(survives, { seed: 20261220, numRuns: 1000 });
});

test("any bytes are either read or refused with a reason", async () => {
  const tails = fc.oneof(
    fc.uint8Array(),
    fc.string({ unit: fc.constantFrom(...'",;\n\ra@.1/ ') }).map(Buffer.from),
  );
  const isHandled = fc.asyncProperty(tails, async (tail) => {
    try {
      return (
        (await read(Buffer.concat([Buffer.from("name,email,roles,until\n"), tail]))).length > 0
      );
    } catch (error) {
      return isAuthError(error, "AUTH_INVALID_INPUT");
    }
  });
  expect((await fc.check(isHandled, { seed: 20261220, numRuns: 1000 })).counterexample).toBeNull();
});
