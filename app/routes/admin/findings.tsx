import type { ReactNode } from "react";
import type { CheckResult } from "~/platform/runtime/runtime";

/** In the order in which they are shown. */
const SUBJECTS: Record<string, string> = {
  backup: "Last backup",
  disk: "Disk space",
  postgres: "Postgres",
  mail: "Mail server",
  admins: "Admins",
  roles: "Roles",
  hooks: "Modules and leavers",
  database: "Database",
  migrations: "Database upgrades",
  clock: "Clock",
  https: "Secure connection",
  proxy: "Proxy",
  "sign-in": "Sign-in",
};

const VERDICTS = {
  broken: { label: "Broken", tone: "danger" },
  advice: { label: "Could be better", tone: "warning" },
  unknown: { label: "Not known", tone: "muted" },
  ok: { label: "Fine", tone: "success" },
};

const rankOf = ({ verdict, subject }: CheckResult) =>
  verdict === "broken" ? -1 : Object.keys(SUBJECTS).indexOf(subject);

export function Findings({ findings }: { findings: CheckResult[] }): ReactNode {
  return (
    <ul className="rows">
      {[...findings]
        .sort((a, b) => rankOf(a) - rankOf(b))
        .map(({ subject, verdict, text, isUnknown }) => {
          const { label, tone } = VERDICTS[isUnknown ? "unknown" : verdict];
          return (
            <li key={subject} className="finding">
              <strong>{SUBJECTS[subject] ?? subject}</strong>
              <span className={`badge ${tone}`}>{label}</span>
              <p className="hint">{text}</p>
            </li>
          );
        })}
    </ul>
  );
}
