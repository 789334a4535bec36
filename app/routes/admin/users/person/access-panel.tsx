import type { ReactNode } from "react";
import { Form } from "react-router";
import type { UserStatus } from "~/auth.server";
import { Submit } from "~/forms/submit";
import { StatusBadge } from "../status-badge";
import type { AccessView } from "./access-panel.server";

const OPEN_INVITATION = { invite: "Resend invitation", "cancel-invitation": "Cancel invitation" };

/** The buttons that can help, by the `intent` each one posts. */
const REMEDIES: Partial<Record<UserStatus, Record<string, string>>> = {
  active: { "reset-link": "Send a reset link" },
  invited: OPEN_INVITATION,
  invitation_expired: OPEN_INVITATION,
  not_invited: { invite: "Send invitation" },
};

/** Answers "why can't they get in?", with the remedy beside the cause. */
export function AccessPanel({ access }: { access: AccessView }): ReactNode {
  const remedies = Object.entries({
    ...(access.isThrottled && { unlock: "Unlock" }),
    ...REMEDIES[access.status],
  });
  return (
    <section className="card stack" aria-labelledby="access">
      <h2 id="access">Can they get in?</h2>
      <dl className="facts">
        <dt>Status</dt>
        <dd>
          <StatusBadge status={access.status} /> {access.explanation}
        </dd>
        <dt>Last sign-in</dt>
        <dd>{access.lastSignIn}</dd>
        <dt>Wrong passwords</dt>
        <dd className={access.isThrottled ? "trouble" : undefined}>{access.throttle}</dd>
        <dt>Last mail</dt>
        <dd className={access.hasMailProblem ? "trouble" : undefined}>{access.lastMail}</dd>
      </dl>
      {remedies.length > 0 && (
        <Form method="post" className="actions">
          {remedies.map(([intent, label]) => (
            <Submit
              key={intent}
              tone={intent === "unlock" ? "primary" : "plain"}
              name="intent"
              value={intent}
            >
              {label}
            </Submit>
          ))}
        </Form>
      )}
    </section>
  );
}
