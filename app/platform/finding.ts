// Makes the result of a check. Import it whole, so that a call reads `finding.broken("mail", text)`.
import { describeError } from "~/platform/runtime/log";
import type { Finding } from "./runtime/runtime";

type MakeFinding = (subject: string, text: string) => Finding;

export const ok: MakeFinding = (subject, text) => ({ verdict: "ok", subject, text });
export const advice: MakeFinding = (subject, text) => ({ verdict: "advice", subject, text });
export const broken: MakeFinding = (subject, text) => ({ verdict: "broken", subject, text });

/** For what has not been tried, or cannot be seen from here. */
export const unknown: MakeFinding = (...about) => ({ ...advice(...about), isUnknown: true });

/** Says that the subject is broken, in the error's words. Most errors for an operator have their own remedy. */
export function fromError(subject: string, error: unknown, remedy?: string): Finding {
  const { message } = describeError(error);
  return broken(subject, remedy ? `${message.replace(/\.$/, "")}. ${remedy}` : message);
}
