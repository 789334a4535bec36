import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { externalSandbox } from "../support/sandbox";
import { workbook } from "../support/workbook";

async function importer() {
  const box = await externalSandbox({ LOG_LEVEL: "warn" });
  return {
    run(file, ...flags) {
      writeFileSync(join(box.cwd, "list"), file);
      return box.run(["import", "list", "--default-role", "sales", ...flags]);
    },
    open: async () =>
      (await box.sql`select name from "user" where is_active order by name`).map(
        ({ name }) => name,
      ),
  };
}

const HEADINGS = ["Name", "Email"];
const IDA = ["Ida Bell", "ida@k.example"];
const MAX = ["Max Roe", "max@k.example"];

test.each([
  [
    "a column",
    `${HEADINGS},Enabled in payroll\n${IDA},yes\n${MAX},no`,
    ["--ignore-column", "Enabled in payroll"],
    2,
  ],
  ["a column with no heading", `${HEADINGS},\n${IDA},y\n${MAX},n`, ["--ignore-column", "3"], 2],
  ["a note", `${HEADINGS}\n${IDA}\nMax Roe (LEFT),max@k.example`, ["--status", "LEFT=left"], 1],
  ["a section", `${HEADINGS}\n${IDA}\nFormer staff\n${MAX}`, ["--status", "Former staff=left"], 1],
  ["locked", `${HEADINGS},Status\n${IDA},active\n${MAX},locked`, ["--status", "locked=left"], 1],
  ["two lists", workbook({ Yard: [HEADINGS, IDA], Shop: [HEADINGS, MAX] }), ["--sheet", "Yard"], 1],
  [
    "an encoding",
    Buffer.from(`${HEADINGS}\nZoë,z@k.example`, "latin1"),
    ["--encoding", "windows-1252"],
    1,
  ],
])(
  "the command stops at %s, and names the flag that answers it",
  async (_, file, [flag, value], count) => {
    const { run, open } = await importer();
    // A doubt about the whole file stops the command even without the flag.
    const stopped = await run(file, ...(flag === "--status" ? ["--strict"] : []));
    expect([stopped.code, await open()]).toEqual([1, []]);
    expect(stopped.stderr.replaceAll('"', "")).toContain(`${flag} ${value}`);
    expect((await run(file, "--strict", flag, value)).code).toBe(0);
    expect(await open()).toHaveLength(count);
  },
);

test("--strict stops at an account that is not in an update, until it is left alone", async () => {
  const { run, open } = await importer();
  await run(`${HEADINGS}\n${IDA}\n${MAX}`);
  const file = `${HEADINGS}\n${IDA}`;
  expect(await run(file, "--strict")).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/Max Roe .*can still sign in/),
  });
  expect(await run(file, "--strict", "--update")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--deactivate-missing, or --leave-alone max@k.example"),
  });
  const flags = ["--update", "--deactivate-missing", "--leave-alone", "Max@k.example"];
  expect((await run(file, "--strict", ...flags)).code).toBe(0);
  expect(await open()).toEqual(["Ida Bell", "Max Roe"]);
});

test("a row that may be an account's is named and left alone, until a flag says who it is", async () => {
  const { run, open } = await importer();
  await run(
    "No.,Employee No,Name,Email\n1,0041,Mia Roth,mia@k.example\n2,42,Tom Beck,yard@k.example",
  );
  const file =
    "No.,Employee No,Name,Email\n1,57,Tom Hale,yard@k.example\n2,41,Mia Sommer,new@k.example";
  const update = (...flags) => run(file, "--update", "--deactivate-missing", ...flags);
  expect((await update("--strict")).code).toBe(1);
  expect(await update()).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/Tom Hale .*Tom Beck .*--same-person 2.*\nMia Sommer .*Mia Roth/),
  });
  expect(await update("--same-person", "9")).toMatchObject({ code: 1 });
  expect((await run(file, "--same-person", "3")).stderr).toContain("--update with --same-person 3");
  expect(await open()).toEqual(["Mia Roth", "Tom Beck"]);

  expect(await update("--strict", "--same-person", "3", "--new-person", "2")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/close: Tom Beck.*update: Mia Sommer.*Created 1/s),
  });
  expect(await open()).toEqual(["Mia Sommer", "Tom Hale"]);
  expect((await update("--strict")).code).toBe(0);
});

test("a row that is not a person stops the command before a section of leavers, and not after", async () => {
  const { run, open } = await importer();
  const file = `${HEADINGS}\nOffice\n${IDA}\nLeavers\n${MAX}\nVolunteers\nKit,kit@k.example\nTotal`;
  expect((await run(file)).code).toBe(1);
  expect((await run(file, "--skip-row", "2", "--status", "Leavers=left", "--strict")).code).toBe(0);
  expect(await open()).toEqual(["Ida Bell", "Kit"]);
});

test("a list of leavers closes nobody who is not on it", async () => {
  const { run, open } = await importer();
  await run(`${HEADINGS}\n${IDA}\n${MAX}`);
  const flags = ["--update", "--deactivate-missing", "--status", "Leavers=left"];
  expect((await run(workbook({ Leavers: [HEADINGS, MAX] }), ...flags)).code).toBe(0);
  expect(await open()).toEqual(["Ida Bell"]);
});

test("--invite says who gets no invitation, and why", async () => {
  const { run } = await importer();
  const { stdout, stderr } = await run(`${HEADINGS}\nIda Bell,ida@staff.invalid`, "--invite");
  expect(stdout).toContain("Nobody was invited");
  expect(stderr).toMatch(/Ida Bell .*no mail can reach.*reset-link ida@staff.invalid/);
});
