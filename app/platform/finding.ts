// Makes the result of a check. Import it whole, so that a call reads `finding.broken("mail", text)`.
import { describeError } from "~/platform/runtime/log";
import type { CheckResult } from "./runtime/runtime";

type MakeFinding = (subject: string, text: string) => CheckResult;

export const ok: MakeFinding = (subject, text) => ({ verdict: "ok", subject, text });
export const advice: MakeFinding = (subject, text) => ({ verdict: "advice", subject, text });
export const broken: MakeFinding = (subject, text) => ({ verdict: "broken", subject, text });

/** The result for something that has not been tried, or that this process cannot see. */
export const unknown: MakeFinding = (...about) => ({ ...advice(...about), isUnknown: true });

/** Reports the subject as broken, with the error's message. Most operator errors include their remedy. */
export function fromError(subject: string, error: unknown, remedy?: string): CheckResult {
  const { message } = describeError(error);
  return broken(subject, remedy ? `${message.replace(/\.$/, "")}. ${remedy}` : message);
}
