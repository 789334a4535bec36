import { isatty } from "node:tty";
import { destination, pino, stdTimeFunctions } from "pino";
import type { Config } from "~/platform/runtime/config";
import type { Logger } from "~/platform/runtime/runtime";

/** Logs are readable text on a terminal, and otherwise one JSON object a line. */
export async function createLogger(level: Config["LOG_LEVEL"], fd: 1 | 2): Promise<Logger> {
  const options = {
    level,
    base: undefined,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  if (!isatty(fd)) return pino<never>(options, destination({ fd, sync: true }));
  const { default: pretty } = await import("pino-pretty");
  return pino<never>(options, pretty({ destination: fd, sync: true, singleLine: true }));
}
