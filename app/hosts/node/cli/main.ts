import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { Argument, Command, Option } from "commander";
import { USER_ROLES } from "~/auth/roles";
import { app } from "~/hosts/built-app";
import { DATE_ORDERS, ENCODINGS } from "~/staff-list/spreadsheets/options";
import { version } from "../../../../package.json";
import { builtAssets } from "../server/assets";
import { serve } from "../server/serve";
import { createAdmin, printResetLink, reopen, replaceRoleOfAll, seed } from "./accounts";
import {
  collectRepeatedFlag,
  exportToStdout,
  IMPORT_FIELD_NAMES,
  importFile,
  parseColumnFlag,
  parseRowFlag,
  parseSamePersonFlag,
  parseStatusFlag,
} from "./csv";
import { backup, migrateDatabase, restore } from "./database";
import { doctor } from "./doctor";
import { exitAfter } from "./exit";

export { checkBuiltAccess, routeMap } from "~/hosts/built-app";

const USAGE_ERROR = 2;

function serveBuild(): Promise<void> {
  // The path is relative to the bundle, which is build/node/server/index.js.
  const folder = fileURLToPath(new URL(/* @vite-ignore */ "../client", import.meta.url));
  return serve({
    server: createServer(),
    app,
    serveAssets: (config) => builtAssets(folder, config),
  });
}

const oneOf = (choices: string[], flags: string, description: string) =>
  new Option(flags, description).choices(choices);

function commands(): Command {
  const program = new Command("gatehouse")
    .description("Sign-in, user administration and role-based access for staff.")
    .version(version)
    .helpCommand(true)
    .showHelpAfterError("Run gatehouse --help for usage.")
    .addHelpText(
      "after",
      "\nSettings come from the environment, or from .env in the current folder.",
    )
    .exitOverride(({ exitCode }) => process.exit(exitCode && USAGE_ERROR));

  program.command("serve").description("serve the app (the default)").action(serveBuild);
  program.command("migrate").description("bring the database up to date").action(migrateDatabase);
  program
    .command("create-admin")
    .description("create an admin; the password is asked for, or read from standard input")
    .option("--name <name>", "their name")
    .option("--email <email>", "their email")
    .action(createAdmin);
  program
    .command("seed")
    .description("give an empty database an account for each role, and print the passwords")
    .action(seed);
  program
    .command("reset-link <email>")
    .description("print a link with which that person can choose a new password")
    .option("--make-admin", "also reactivate them and make them a permanent admin")
    .action(printResetLink);
  program
    .command("replace-role")
    .description("take a role that was renamed or removed from everyone who holds it")
    .argument("<old>", "the role to take away")
    .addArgument(new Argument("[new]", "a role to give in its place").choices(USER_ROLES))
    .action(replaceRoleOfAll);
  program
    .command("import <file>")
    .description("import a staff list from a CSV file or an Excel workbook: all of it, or none")
    .option("--dry-run", "print the rows as they were understood, and change nothing")
    .option("--update", "also close leavers' accounts, and update people's details and roles")
    .option("--deactivate-missing", "also deactivate everyone who is not in the file, admins aside")
    .option("--allow-many", "go on even if that closes so many accounts that the file may be wrong")
    .option(
      "--strict",
      "change nothing while any question is open, where it would otherwise exit 3",
    )
    .option("--ignore-column <heading>", "pass over this column; repeatable", collectRepeatedFlag)
    .option(
      "--leave-alone <email>",
      "pass over this person's row and account; repeatable",
      collectRepeatedFlag,
    )
    .option("--skip-row <number>", "leave this row out; repeatable", parseRowFlag)
    .option(
      "--same-person <row>",
      "answer that this row is the account that it was asked about, or ROW=EMAIL; repeatable",
      parseSamePersonFlag,
    )
    .option("--new-person <row>", "answer that this row is someone else; repeatable", parseRowFlag)
    .option("--invite", "mail each new user an invitation")
    .addOption(oneOf(Object.keys(DATE_ORDERS), "--date-order <order>", "for dates like 03/04/2031"))
    .addOption(oneOf(Object.keys(ENCODINGS), "--encoding <name>", "for a file that is not Unicode"))
    .option("--sheet <name>", "the workbook's sheet to read")
    .addOption(
      oneOf(USER_ROLES, "--default-role <role>", "for rows whose roles are missing or not ours"),
    )
    .option(
      "--column <field=heading>",
      `take a field from this column, or from none; repeatable. Fields: ${IMPORT_FIELD_NAMES.join(", ")}`,
      parseColumnFlag,
    )
    .option(
      "--status <value=meaning>",
      "say that a status, or a sign of leaving, means active or left; repeatable",
      parseStatusFlag,
    )
    .action(importFile);
  program
    .command("export")
    .description("write users to standard output as CSV")
    .option("--search <text>", "only names, emails or staff numbers that contain this")
    .addOption(oneOf(USER_ROLES, "--role <role>", "only people with this role"))
    .addOption(
      oneOf(
        ["true", "false"],
        "--active <which>",
        "false for only the deactivated, true for the rest",
      ),
    )
    .option("--not-seen", "only people not seen in 90 days")
    .action(exportToStdout);
  program
    .command("backup <file>")
    .description("save a consistent snapshot of the database")
    .option("--force", "replace the file if it exists")
    .option("--all", "in a shared database, also save the tables that no migration made")
    .action(backup);
  program
    .command("restore <file>")
    .description("load a backup into an empty database")
    .option("--skip-unknown", "leave out the tables that no migration here creates")
    .option(
      "--keep-sessions",
      "for a planned move: keep sign-in open, and sessions and links working",
    )
    .option("--identity <file>", "the age key that opens an encrypted backup")
    .action(restore);
  program
    .command("reopen")
    .description("open sign-in after a restore")
    .option("--deactivate <email>", "first deactivate this person; repeatable", collectRepeatedFlag)
    .action(reopen);
  program
    .command("doctor")
    .description("check the install, changing nothing, and say what to mend")
    .option("--mail-to <email>", "also send a test message to this address")
    .action(doctor);
  return program;
}

export function main(argv: string[]): Promise<never> {
  // `serve` is not Commander's default command, because a mistyped command would then be taken as an
  // argument to `serve`.
  return exitAfter(() => commands().parseAsync(argv.length > 2 ? argv : [...argv, "serve"]));
}
