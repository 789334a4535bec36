import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { simpleParser } from "mailparser";
import { NEW_PASSWORD, PASSWORD } from "../support/client";
import { linkIn } from "../support/mailbox";
import { HOME } from "../support/matrix";
import { OWNER, startServer, tempFolder } from "../support/process";
import { until } from "../support/wait";
import {
  confirmation,
  expect,
  field,
  fill,
  follow,
  heading,
  press,
  signIn,
  test,
} from "./fixtures";

test("a kennel's first day, with no settings at all @slow", async ({ open }) => {
  const cwd = tempFolder();
  const server = await startServer({ cwd });
  try {
    const owner = await open(undefined, { baseURL: `http://localhost:${server.port}` });
    await owner.goto(/http\S+setup\S+/.exec(server.stdout)[0]);
    await fill(owner, { Name: OWNER.name, Email: OWNER.email, Password: PASSWORD });
    await press(owner, "Create account");
    await follow(owner, "Add a user");
    await expect(heading(owner)).toHaveText("Add a user");
    await fill(owner, { Name: "Pia", Email: "pia@example.com", "Password (optional)": PASSWORD });
    await field(owner, "Photographer").check();
    await owner.getByLabel("They must change").uncheck();
    await press(owner, "Add user");
    await expect(confirmation(owner)).toContainText("Pia has been added");

    const pia = await open(undefined, { baseURL: server.url });
    await pia.goto(HOME);
    await signIn(pia, "pia@example.com");
    await expect(heading(pia)).toHaveText("Hello, Pia");
    expect((await pia.goto("/admin/users")).status()).toBe(403);
    await press(pia, "Sign out");

    await follow(pia, "Forgot your password?");
    await expect(heading(pia)).toHaveText("Forgot your password?");
    await fill(pia, { Email: "pia@example.com" });
    await press(pia, "Ask for a reset link");
    await until(() => server.stdout.includes(".eml"));
    const folder = join(cwd, ".data/mail");
    await pia.goto(
      linkIn((await simpleParser(readFileSync(join(folder, readdirSync(folder)[0])))).text),
    );
    await fill(pia, { "New password": NEW_PASSWORD });
    await press(pia, "Save password");
    await signIn(pia, "pia@example.com", NEW_PASSWORD);
    await expect(heading(pia)).toHaveText("Hello, Pia");

    await follow(owner, "Deactivate");
    await press(owner, "Deactivate");
    await expect(confirmation(owner)).toContainText("deactivated");
    await follow(pia, "Profile");
    await expect(heading(pia)).toHaveText("Sign in");
  } finally {
    await server.stop();
    rmSync(cwd, { recursive: true });
  }
});
