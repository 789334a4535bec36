import { JOBS } from "~/modules.server";
import { sweep } from "~/operations/housekeeping";
import { deliverModuleEvents, listeningModules } from "~/operations/module-events";
import { isSafeMethod } from "~/platform/http/origin";
import { runIfDue } from "~/platform/jobs";
import { runAsSystem } from "~/platform/runtime/context";
import { logError } from "~/platform/runtime/log";
import type { IncomingRequest } from "../app";
import { app } from "../built-app";
import { type Environment, openRuntime } from "./runtime";

interface ExecutionContext {
  waitUntil(work: Promise<unknown>): void;
}

/** The Cron Trigger may fire slightly early, and a job that is due every 60 seconds must not then be skipped. */
const CRON_JITTER_SECONDS = 5;
const CRON_CONNECTIONS = 3;

function toIncoming(request: Request): IncomingRequest {
  const { pathname, search } = new URL(request.url);
  return {
    method: request.method,
    path: pathname,
    query: search,
    // Cloudflare sets this header itself. Anywhere else a client could forge it.
    address: request.headers.get("cf-connecting-ip") ?? "unknown",
    header: (name) => request.headers.get(name) ?? undefined,
    // A post runs to its end even if the client leaves, so that a second press of the button can be
    // given its response.
    toRequest: () =>
      isSafeMethod(request.method) ? request : new Request(request, { signal: null }),
  };
}

export default {
  async fetch(
    request: Request,
    environment: Environment,
    context: ExecutionContext,
  ): Promise<Response> {
    // A second connection would cost more round trips than queuing on the first does.
    const { runtime, finish } = openRuntime(environment, 1);
    const reply = app(toIncoming(request), runtime);
    context.waitUntil(reply);
    const { body, ...init } = await reply;
    if (!(body instanceof ReadableStream)) {
      context.waitUntil(finish());
      return new Response(body, init);
    }
    // A streamed body, such as the audit export, needs the database until its last byte.
    const { readable, writable } = new TransformStream();
    context.waitUntil(body.pipeTo(writable).then(finish, finish));
    return new Response(readable, init);
  },

  async scheduled(_event: unknown, environment: Environment): Promise<void> {
    const { runtime, finish } = openRuntime(environment, CRON_CONNECTIONS);
    await runAsSystem(runtime, async () => {
      await sweep().catch((error) => logError("Housekeeping failed", error));
      await Promise.all([
        ...JOBS.map((job) =>
          runIfDue(job, CRON_JITTER_SECONDS).catch((error) =>
            logError(`Scheduling ${job.name} failed`, error),
          ),
        ),
        ...listeningModules().map((module) =>
          deliverModuleEvents(module).catch((error) => logError(`Telling ${module} failed`, error)),
        ),
      ]);
    });
    runtime.wakeOutbox();
    await finish();
  },
};
