import { EXTRA_FIELDS, mapPersonFields } from "~/auth/person";
import { squash } from "~/text";
import type { ImportField } from "../choices";
import { BLOCKED_HEADINGS, ENABLED_HEADINGS, HEADINGS_IN_OTHER_LANGUAGES } from "./languages";

/** "Yes" under one of these means that the person has left. */
const BLOCKED =
  /^(is|account|user|signin)?(block|suspend|disabl|terminat|archiv|delet|deactivat)ed$|^block(credentials?|signin)$|^(is)?(inactive|leaver)$/;
/** "No" under one of these does. */
const ENABLED = /^(is|account|user|currently)?(enabled|active|activated|employed)$/;

/** Beside "end date", these words still mean the end of employment. "Probation" and "visa" do not. */
const OF_WORK =
  "(date|day|of|on|at|work|job|employment|employee|service|assignment|engagement|placement|position|appointment|contract|season|actual|planned|expected|effective)*";

/** Headings, without case, spaces or punctuation. An earlier pattern beats a later one. */
const HEADINGS: Record<ImportField, RegExp[]> = {
  ...mapPersonFields(EXTRA_FIELDS, (name, { label, headings = [] }) => [
    new RegExp(`^(${squash(name)}|${headingKey(label)})$`),
    ...headings,
  ]),
  name: [
    /^(full|staff|employee|display|person)?name$/,
    /^(person|employee|staffmember)$/,
    /^(team)?member(name)?$|^(legal|payroll|worker|real|contact)name$|^(employee|worker)fullname$|^worker$/,
  ],
  firstName: [/^(first|given|fore)names?$/, /^(legal|employee|user)(first|given)name$|^first$/],
  surnamePrefix: [/^(surname|lastname)(prefix|infix)$/],
  lastName: [/^(last|family|sur)name$/, /^(legal|employee|user)(last|family|sur)name$|^(last|sn)$/],
  email: [
    /^(email|mail)(address|addr|id)?$/,
    /^(work|staff|employee|user|primary|contact|business|company|office|workcontactwork)email(address)?$|^email(address)?(work|business)$/,
    /^email1(value|address)?$|^primarysmtpaddress$|^(userprincipalname|upn)$/,
  ],
  phone: [
    /^(phone|telephone|tel)(number|no|nr)?$/,
    /^(mobile|cell|work|contact)(phone)?(number|no)?$/,
    /^(business|office|primary|workmobile|employee)(phone|telephone)s?(number)?$|^workmobile$|^phone\d(value)?$/,
    /^(home|personal)(phone|mobile)(number)?$/,
  ],
  roles: [
    /^(user|staff|access)?roles?$/,
    /^(job|employee|business|organization1?|position)title(description)?$|^(job|primaryjob|position|jobrole|designation|occupation)s?$/,
    /^(title|(home)?department|group|team)s?$/,
  ],
  status: [
    /^(account|user|employee|employment|position|worker|staff|member|active|current)?status$/,
    ENABLED,
    BLOCKED,
  ],
  leftOn: [
    /^(terminat(ion|ed)|term|leav(ing|e|er)|left|exit|separation|dismissal|resignation|relieving|archived|deactivat(ed|ion)|offboard(ed|ing))(date|on|at)$/,
    /^date(of)?(terminat(ion|ed)|leaving|left|exit|separation)$|^last(working|work)day$|^lastday(worked|ofwork|ofemployment)$|^softdeletiontimestamp$|^deleteddatetime$/,
    /^(employment|contract)?(ends?|leaving|left)(on|date)?$/,
    new RegExp(
      `^${OF_WORK}(end(s|ed|ing)?|finish(es|ed)?|cease[sd]?|cessation|leaving|left|departure|termination)${OF_WORK}$|^(employed|contracted|works|working)(until|to)$`,
    ),
  ],
  rehiredOn: [/^(last)?re(hire|join|start|instate)(d|ed|ment)?(date|on)$|^dateofre(hire|joining)$/],
  accessEndsOn: [
    /^access(ends?|expires|until)(on|at|date)?$|^lastday(ofaccess)?$/,
    /^(account)?(expires|expiry|expiration)(on|date)?$|^(valid)?until$/,
  ],
};

/** "Phone (optional)" and "Phone [Required]" are "Phone". "Employee #" is no employee. */
export function headingKey(heading: string): string {
  return squash(
    heading
      .slice(0, 200)
      .replace(/\([^()]*\)|\[[^[\]]*\]/g, "")
      .replace(/[#№]/g, "number"),
  );
}

/** What "yes" under this heading says about having left. Undefined if it says nothing. */
export function yesMeansLeft(heading: string): boolean | undefined {
  const key = headingKey(heading);
  if (BLOCKED.test(key) || BLOCKED_HEADINGS.has(key)) return true;
  return ENABLED.test(key) || ENABLED_HEADINGS.has(key) ? false : undefined;
}

/** How good a heading is for a field: the lower the better, and undefined if it is none. */
export function headingRank(field: ImportField, heading: string): number | undefined {
  const key = headingKey(heading);
  const patterns = HEADINGS[field];
  const isPersonal =
    /personal|home|private/i.test(heading) && (field === "email" || field === "phone");
  const plain = isPersonal && field === "email" ? key.replace(/personal|home|private/, "") : key;
  const ranks = [
    patterns.findIndex((pattern) => pattern.test(plain)),
    HEADINGS_IN_OTHER_LANGUAGES[field]?.findIndex((set) => set.has(plain)) ?? -1,
  ];
  const rank = ranks.find((each) => each >= 0) ?? -1;
  if (rank < 0) return undefined;
  return isPersonal ? patterns.length + rank : rank;
}

/** How many of our fields these cells name. A title or a row of data names none, or one by chance. */
export function countHeadings(cells: string[]): number {
  const fields = Object.keys(HEADINGS) as ImportField[];
  return fields.filter((field) => cells.some((cell) => headingRank(field, cell) !== undefined))
    .length;
}
