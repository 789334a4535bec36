import { describeError } from "~/platform/runtime/log";
import type { Checks, Finding } from "./runtime/runtime";

export const ok = (subject: string, text: string): Finding => ({ verdict: "ok", subject, text });
export const advice = (subject: string, text: string): Finding => ({
  verdict: "advice",
  subject,
  text,
});
export const broken = (subject: string, text: string): Finding => ({
  verdict: "broken",
  subject,
  text,
});

/** For what has not been tried, or cannot be seen from here. */
export const unknown = (subject: string, text: string): Finding => ({
  ...advice(subject, text),
  isUnknown: true,
});

/** A failure as a finding. Most errors for an operator have their own remedy. */
export function failed(subject: string, error: unknown, remedy?: string): Finding {
  const { message } = describeError(error);
  return broken(subject, remedy ? `${message.replace(/\.$/, "")}. ${remedy}` : message);
}

/** Runs them all at once. One that throws is reported as broken. */
export function runChecks(checks: Checks): Promise<Finding[]> {
  return Promise.all(
    Object.entries(checks).map(async ([subject, check]) => {
      try {
        return await check();
      } catch (error) {
        return failed(subject, error);
      }
    }),
  );
}
