// First, because the app reads the registry as it loads.
import "./module/register";
import { createServer } from "node:http";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { createUser } from "~/auth.server";
import { createApp } from "~/hosts/app";
import { openDatabase } from "~/hosts/node/database/open";
import { createRuntime } from "~/hosts/node/runtime/runtime";
import { startBackground } from "~/hosts/node/server/background";
import { listen } from "~/hosts/node/server/http";
import { mapRoutes } from "~/hosts/server-build";
import { merged } from "~/modules.server";
import { transaction } from "~/platform/database";
import { completeConfig, readSettings } from "~/platform/runtime/config";
import { runAsSystem, runInContext } from "~/platform/runtime/context";
import { applyMigrations } from "~db/migrate";
import { Client, PASSWORD } from "./client";
import { createDatabase, dump } from "./database";
import { startMailbox } from "./mailbox";
import { scripted } from "./module/scripted";
import { MODULE_SETTINGS } from "./modules";
import { startRelay } from "./relay";
import { build } from "./source-build";
import { freePort, until } from "./wait";

const handler = createApp(build, "production");

/** The whole app in this process, over real HTTP, Postgres and SMTP, with a database of its own. */
async function startApp({ isFarAway, hasBackground = !isFarAway, ...settings }) {
  const [database, mailbox, port] = await Promise.all([
    createDatabase(),
    startMailbox(),
    freePort(),
  ]);
  await database.sql.begin((tx) => applyMigrations(tx));
  const config = completeConfig(
    readSettings(
      {
        PORT: port,
        AUTH_SECRET: "s".repeat(32),
        SMTP_URL: mailbox.url,
        TIME_ZONE: "UTC",
        ...MODULE_SETTINGS,
        ...settings,
      },
      merged("settings"),
    ),
  );

  const logs = [];
  const at = (level) => (fields, msg) =>
    logs.push(JSON.parse(JSON.stringify({ level, msg, ...fields })));
  const relay = isFarAway && (await startRelay(database.url, 10));
  const connections = await openDatabase({ DATABASE_URL: (relay || database).url });
  const runtime = createRuntime(config, connections, {
    debug: at("debug"),
    info: at("info"),
    warn: at("warn"),
    error: at("error"),
  });
  // Its polling would be counted among a request's round trips.
  let background = hasBackground ? startBackground(runtime) : undefined;
  runtime.wakeOutbox = () => background?.wakeOutbox();
  const unfinished = new Set();
  runtime.waitUntil = (work) => unfinished.add(work);
  const drain = await listen(createServer(), runtime, handler, (_request, _response, next) =>
    next(),
  );

  let people = 0;
  const app = {
    url: `http://127.0.0.1:${port}`,
    sql: database.sql,
    databaseUrl: database.url,
    relay,
    runtime,
    connections,
    mailbox,
    logs,
    logged: (msg) => logs.filter((line) => line.msg === msg),
    client: (options) => new Client(app.url, options),
    asSystem: (work) => runAsSystem(runtime, work),
    /** Calls server code as a loader would, in a request that carries this client's cookies. */
    as(client, work) {
      const cookie = [...client.cookies].map((pair) => pair.join("=")).join("; ");
      const header = (name) => (name === "cookie" ? cookie : undefined);
      const request = {
        id: "test",
        path: "/",
        address: client.address,
        header,
        routes: mapRoutes(build),
        responseHeaders: [],
        memo: new Map(),
      };
      return runInContext({ runtime, request }, async () => {
        try {
          return await work();
        } finally {
          client.keepCookies?.(
            request.responseHeaders.flatMap(([name, line]) => (name === "Set-Cookie" ? line : [])),
          );
        }
      });
    },
    /** Calls server code as a new person with this role, or these roles, and hands it that person. */
    async asUser(role, work) {
      const client = await app.signedIn(...[role].flat());
      return app.as(client, () => work(client.user));
    },
    addUser(details = {}) {
      people++;
      const defaults = {
        name: `Person ${people}`,
        email: `person${people}@example.com`,
        roles: ["sales"],
        password: PASSWORD,
      };
      return app.asSystem(() => createUser({ ...defaults, ...details }));
    },
    async signIn(user, options) {
      const client = app.client(options);
      expect((await client.signIn(user.email)).status).toBe(302);
      return Object.assign(client, { user });
    },
    /** A client signed in as a new person with these roles. */
    signedIn: async (...roles) => app.signIn(await app.addUser({ roles })),
    async resetLink(email) {
      await app.client().post("/forgot-password", { email });
      return mailbox.link(email, /Reset/);
    },
    audit: (user) => app.sql`select * from audit_event where subject_id = ${user.id} order by id`,
    outboxSettled: () =>
      until(async () => (await app.sql`select from outbox where status = 'queued'`).count === 0),
    /**
     * Every row, once the app's own work has come to rest. Housekeeping and mail then stay off until
     * the test ends, so that only its requests can make a later snapshot differ.
     */
    async snapshot(options) {
      if (background) {
        await background.stop();
        background = undefined;
        onTestFinished(() => {
          background = startBackground(runtime);
        });
      }
      await Promise.all(unfinished);
      unfinished.clear();
      return dump(database.sql, options);
    },
    async stop() {
      await drain();
      await background?.stop();
      await connections.close();
      if (relay) relay.close();
      await Promise.all([database.drop(), mailbox.close()]);
    },
  };
  return app;
}

/** One app for all the tests of a file. */
export function sharedApp(settings = {}) {
  const app = {};
  beforeAll(async () => {
    Object.assign(app, await startApp(settings));
  });
  afterAll(() => app.stop());
  return app;
}

/** An app for one test. */
export async function ownApp(settings = {}) {
  const app = await startApp(settings);
  onTestFinished(app.stop);
  return app;
}

/** Gives the routes `/scripted` and `/open-scripted` a loader, action or middleware, for one test. */
export function script(handlers) {
  Object.assign(
    scripted,
    { loader: undefined, action: undefined, middleware: undefined },
    handlers,
  );
}

/** Holds the next password hash until `release` is called. `reached` says it is waiting. */
export function holdNextHash({ runtime: { hasher } }) {
  const { enqueue } = hasher;
  let release;
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  const reached = new Promise((resolve) => {
    hasher.enqueue = (work) => {
      hasher.enqueue = enqueue;
      resolve();
      return gate.then(() => enqueue(work));
    };
  });
  return { reached, release };
}

/** Runs server code as the command line would, returns its result, and undoes its changes. */
export async function rolledBack(app, work) {
  const undo = new Error("Undone.");
  let result;
  const undone = async () => {
    result = await work();
    throw undo;
  };
  await app
    .asSystem(() => transaction(undone))
    .catch((error) => error === undo || Promise.reject(error));
  return result;
}
