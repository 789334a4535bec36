// A build is the costliest thing that a test can ask for, so each kind is made once in a run.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../support/process";
import { until } from "../support/wait";
import { checkoutAt, copyCheckout } from "./tools";

/** The run's global setup. */
export default function setup() {
  const folder = tempFolder();
  process.env.TEST_BUILDS = folder;
  return () => rmSync(folder, { recursive: true });
}

/** A copy of the checkout that `prepare` has run in. The first test file to ask makes it, and others wait. */
async function sharedCheckout(name, prepare) {
  const folder = join(process.env.TEST_BUILDS, name);
  const outcome = `${folder}.outcome`;
  if (mkdirSync(folder, { recursive: true })) {
    const failure = await copyCheckout(folder)
      .then(prepare)
      .then(() => "", String);
    writeFileSync(outcome, failure);
  }
  await until(() => existsSync(outcome), `the build "${name}"`, 900);
  const failure = readFileSync(outcome, "utf8");
  if (failure) throw new Error(failure);
  return checkoutAt(folder);
}

/** The app with the modules in `./modules`, and one that was written to the docs of 1.4.0. */
export const withFixtureModules = () =>
  sharedCheckout("fixture", async (checkout) => {
    await checkout.sh(`cp -rL tests/system/modules app/
      cp -r tests/support/releases/module-1.4.0 app/modules/old
      sed -i 's|modules/dogs|modules/old|g; s|"dogs|"old|g; s|label: "Dogs"|label: "Old"|; s|dogs_added|old_added|; s|/dogs|/old|' app/modules/old/*.ts*
      for name in inventory ledger old; do npm run db:generate -- $name; done`);
    await checkout.build();
  });
