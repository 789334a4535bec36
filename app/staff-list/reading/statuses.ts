import { STATUS_LABELS } from "~/auth/statuses";
import { squash } from "~/text";
import type { ImportChoices } from "../choices";
import { yesMeansLeft } from "./headings";
import {
  EMPLOYED_IN_OTHER_LANGUAGES,
  LEFT_IN_OTHER_LANGUAGES,
  NO_IN_OTHER_LANGUAGES,
  YES_IN_OTHER_LANGUAGES,
} from "./languages";

const YES = /^(y|yes|true|t|1|x|on|checked)$/;
const NO = /^(n|no|false|f|0|off|unchecked)$/;
/** Each must be the whole value: "Not terminated" and "Active until June" are asked about. */
const LEFT = new RegExp(
  "^(account)?(terminated|termed|inactive|notactive|suspended|disabled|blocked|deactivated|deprovisioned|archived|deleted|" +
    "removed|left|leaver|former|formeremployee|exemployee|exited|separated|offboarded|resigned|quit|dismissed|fired|laidoff|" +
    "redundant|retired|deceased|accessended)$",
);
const NOTICE = /^(resigned|leaver|redundant|retired|gekundigt|demissionnaire)$/;
const HERE = new RegExp(
  "^(active|enabled|current|employed|employee|working|hired|signedin|invitesent|provisioned|member|owner|primaryowner|admin|" +
    "(regular|active)?(full|part)time|permanent|temporary|casual|seasonal|contract|contractor|probation|intern|volunteer)$",
);
const SURNAME =
  /(?<=^\p{Lu}\p{Ll}+ )(Left|Leaver|Quit|Baja|Parti)$|^(Left|Leaver)(?=,? \p{Lu}\p{Ll})/u;
const OUR_OWN = Object.keys(STATUS_LABELS).map(squash);

/** What a status is called in a question about it, and in the answer. */
export const EMPTY_STATUS = "(empty)";

export function yesOrNo(text: string): boolean | undefined {
  const value = squash(text);
  if (YES.test(value) || YES_IN_OTHER_LANGUAGES.has(value) || /^[✓✔☑✅]/u.test(text)) return true;
  return NO.test(value) || NO_IN_OTHER_LANGUAGES.has(value) || /^[✗✘☐❌]/u.test(text)
    ? false
    : undefined;
}

/** Whether any word of this text, or all of it, is one that says someone has left or is active. */
export function mentionsStatus(text: string): boolean {
  const words = [text, ...text.replace(SURNAME, "").split(/\P{L}+/u)].map(squash);
  return words.some(
    (word) =>
      word === "active" ||
      LEFT.test(word) ||
      LEFT_IN_OTHER_LANGUAGES.has(word) ||
      EMPLOYED_IN_OTHER_LANGUAGES.has(word),
  );
}

/**
 * Whether someone with this status works until their leaving date. Someone who is suspended does
 * not, and nor does someone whose contract was terminated before the day that it was to end.
 */
export function worksNotice(status: string, dateIsContractEnd: boolean): boolean {
  const value = squash(status);
  return NOTICE.test(value) || (!dateIsContractEnd && /^(terminated|termed)$/.test(value));
}

/** Whether a status cell says that the person has left, or undefined if we cannot tell. */
export function hasLeft(heading: string, text: string): boolean | undefined {
  const [yesIsLeft, value] = [yesMeansLeft(heading), squash(text)];
  const isYes = yesOrNo(text);
  if (yesIsLeft !== undefined && isYes !== undefined) return isYes === yesIsLeft;
  if (LEFT.test(value) || LEFT_IN_OTHER_LANGUAGES.has(value)) return true;
  if (HERE.test(value) || EMPLOYED_IN_OTHER_LANGUAGES.has(value) || OUR_OWN.includes(value))
    return false;
  // An empty status means that they still work here, unless the column is one where a tick means active.
  return text === "" && yesIsLeft !== false ? false : undefined;
}

export function answerTo(
  text: string,
  answers: ImportChoices["statuses"] = {},
): "active" | "left" | undefined {
  return Object.entries(answers).find(([asked]) => asked.toLowerCase() === text.toLowerCase())?.[1];
}
