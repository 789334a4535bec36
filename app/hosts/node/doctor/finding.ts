import { describeError } from "~/platform/runtime/log";

export interface Finding {
  verdict: "ok" | "advice" | "broken";
  subject: string;
  /** What was found and, unless all is well, the remedy. */
  text: string;
}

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

/** A failure as a finding. Most errors for an operator have their own remedy. */
export function failed(subject: string, error: unknown, remedy?: string): Finding {
  const { message } = describeError(error);
  return broken(subject, remedy ? `${message.replace(/\.$/, "")}. ${remedy}` : message);
}
