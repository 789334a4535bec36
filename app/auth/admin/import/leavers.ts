import type { ImportChoices } from "~/auth/import-choices";
import { STATUS_LABELS } from "~/auth/statuses";
import { squash } from "~/text";
import { BLOCKED, ENABLED, keyOf } from "./headings";

const YES = /^(y|yes|true|t|1|x|on|checked)$/;
const NO = /^(n|no|false|f|0|off|unchecked)$/;
/** Each must be the whole value: "Not terminated" and "Active until June" are asked about. */
const LEFT = new RegExp(
  "^(account)?(terminated|termed|inactive|notactive|suspended|disabled|blocked|deactivated|deprovisioned|archived|deleted|" +
    "removed|left|leaver|former|formeremployee|exemployee|exited|separated|offboarded|resigned|quit|dismissed|fired|laidoff|" +
    "redundant|retired|deceased|accessended)$",
);
const HERE = new RegExp(
  "^(active|enabled|current|employed|employee|working|hired|signedin|invitesent|provisioned|member|owner|primaryowner|admin|" +
    "(regular|active)?(full|part)time|permanent|temporary|casual|seasonal|contract|contractor|probation|intern|volunteer)$",
);
const OUR_OWN = Object.keys(STATUS_LABELS).map(squash);

/** What a status is called in a question about it, and in the answer. */
export const EMPTY_STATUS = "(empty)";

/** Whether a status cell says that the person has left, or undefined if we cannot tell. */
export function hasLeft(
  heading: string,
  text: string,
  answers: ImportChoices["statuses"] = {},
): boolean | undefined {
  const [key, value] = [keyOf(heading), squash(text)];
  if (BLOCKED.test(key) && (YES.test(value) || NO.test(value))) return YES.test(value);
  if (ENABLED.test(key) && (YES.test(value) || NO.test(value))) return NO.test(value);
  if (LEFT.test(value)) return true;
  // Lists mark only their leavers, except where a tick means active.
  if (HERE.test(value) || OUR_OWN.includes(value) || (text === "" && !ENABLED.test(key)))
    return false;
  const answer = Object.entries(answers).find(
    ([asked]) => asked.toLowerCase() === (text || EMPTY_STATUS).toLowerCase(),
  );
  return answer && answer[1] === "left";
}
