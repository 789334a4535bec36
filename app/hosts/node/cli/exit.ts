import { AuthError } from "~/auth/errors";
import { OperatorError } from "~/platform/runtime/config";
import { describeError } from "~/platform/runtime/log";
import { isDatabaseUnavailable } from "~db/errors";
import { MigrationError } from "~db/migrate";
import { OrderError } from "~db/order";

function explain(error: unknown): string {
  const isForOperator = [OperatorError, MigrationError, OrderError, AuthError].some(
    (kind) => error instanceof kind,
  );
  if (isForOperator) return (error as Error).message;
  const { message, code, stack } = describeError(error);
  if (isDatabaseUnavailable(error)) return `The database is not answering: ${message}`;
  // An error with a code comes from the operating system or Postgres. Any other is a bug, so its stack is printed.
  return code ? message : (stack ?? message);
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write("", resolve));
}

/** Runs the program's work and exits: with 0, or with 1 and a line that says what went wrong. */
export async function exitAfter(work: () => Promise<unknown>): Promise<never> {
  // The reader of a pipe, such as `head`, may leave early.
  process.stdout.on("error", () => {});
  try {
    await work();
  } catch (error) {
    console.error(`gatehouse: ${explain(error)}`);
    process.exitCode = 1;
  }
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  process.exit();
}

/** Resolves at the first request to stop. Repeats are ignored, since npm passes Ctrl-C on again. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
  });
}
