import type { ReactNode } from "react";
import { useActionData } from "react-router";
import type { UserStatus } from "~/auth.server";
import { PasswordPrompt, PostForm } from "~/forms/post-form";
import { Submit } from "~/forms/submit";
import type { Refusal } from "~/forms/submit.server";
import { StatusBadge } from "../status-badge";
import type { AccessView } from "./access-panel.server";
import { DETAILS_FORM } from "./details";
import { PageLink, WITH_DETAILS } from "./page-link";

const OPEN_INVITATION = { invite: "Resend invitation", "cancel-invitation": "Cancel invitation" };

/** The buttons that can help, by the `intent` each one posts. */
const REMEDIES: Partial<Record<UserStatus, Record<string, string>>> = {
  active: { "reset-link": "Send a reset link" },
  locked: { "reset-link": "Send a reset link" },
  invited: OPEN_INVITATION,
  invitation_expired: OPEN_INVITATION,
  not_invited: { invite: "Send invitation" },
};

/** What the same buttons say where the link is shown, and not mailed. */
const WITHOUT_MAIL: Record<string, string> = {
  "reset-link": "Get a reset link",
  invite: "Get an invitation link",
};

/** Answers "why can't they get in?", with the remedy beside the cause. */
export function AccessPanel({ id, access }: { id: string; access: AccessView }): ReactNode {
  const refusal = useActionData<Refusal>();
  const passwordProblem = refusal?.problem && refusal.passwordProblem;
  // Enter presses the first button, so while the password is asked for there is only the one.
  const remedies = Object.entries({
    ...(access.isThrottled && { unlock: "Unlock" }),
    ...REMEDIES[access.isSecured && access.status === "not_invited" ? "active" : access.status],
  })
    .filter(([intent]) => !passwordProblem || intent === refusal.intent)
    .map(([intent, label]) => ({
      intent,
      label: (!access.lastMail && WITHOUT_MAIL[intent]) || label,
    }));
  return (
    <section className="card stack" aria-labelledby="access">
      {/* Enter presses a form's first button, so this one saves. */}
      <button
        type="submit"
        form={DETAILS_FORM}
        className="visually-hidden"
        tabIndex={-1}
        aria-hidden
      />
      <h2 id="access">Can they get in?</h2>
      <dl className="facts">
        <dt>Status</dt>
        <dd>
          <StatusBadge status={access.status} isShutOut={access.isShutOut} /> {access.explanation}
        </dd>
        <dt>Last sign-in</dt>
        <dd>{access.lastSignIn}</dd>
        <dt>Account lock</dt>
        <dd className={access.isThrottled ? "trouble" : undefined}>{access.throttle}</dd>
        {access.lastMail && (
          <>
            <dt>Last mail</dt>
            <dd className={access.hasMailProblem ? "trouble" : undefined}>{access.lastMail}</dd>
          </>
        )}
      </dl>
      {access.status !== "access_ended" && (
        <PostForm className="stack">
          <PasswordPrompt problem={passwordProblem} />
          <div className="actions">
            {remedies.map(({ intent, label }) => (
              <Submit
                key={intent}
                tone={intent === "unlock" ? "primary" : "plain"}
                name="intent"
                value={intent}
                {...(!passwordProblem && WITH_DETAILS)}
              >
                {label}
              </Submit>
            ))}
            {access.status === "deactivated" ? (
              <PageLink id={id} page="reactivate" tone="primary">
                Reactivate
              </PageLink>
            ) : (
              <PageLink id={id} page="temporary-password" tone="plain">
                Give a temporary password
              </PageLink>
            )}
          </div>
        </PostForm>
      )}
    </section>
  );
}
