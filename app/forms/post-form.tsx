import { type ComponentProps, type ReactNode, use } from "react";
import { Form, type FormProps, useLocation, useSubmit } from "react-router";
import { messageFor } from "~/auth/errors";
import { useI18n } from "~/languages/provider";
import { PasswordField } from "./fields";
import { OWN_PASSWORD_FIELD, PageStateContext, TOKEN_FIELD, useAutoComplete } from "./page-state";
import { useRetainedActionData } from "./unsent";

export const PASSWORD_PROMPT_ID = `form-${OWN_PASSWORD_FIELD}`;

/** A form that posts, by default to its own page. A second press is harmless, and an ended session loses no typing. */
export function PostForm({ children, ...form }: FormProps): ReactNode {
  const { token } = use(PageStateContext);
  useRetainedActionData();
  return (
    <Form method="post" {...form} autoComplete={useAutoComplete(form.autoComplete)}>
      {token && <input type="hidden" name={TOKEN_FIELD} value={token} />}
      {children}
    </Form>
  );
}

/** Asks for the person's own password, in a form that has been refused for want of it. */
export function PasswordPrompt({
  problem,
  id = PASSWORD_PROMPT_ID,
}: {
  problem: string | undefined;
  id?: string;
}): ReactNode {
  const i18n = useI18n();
  if (!problem) return null;
  const request = i18n.t(messageFor("AUTH_PASSWORD_NEEDED"));
  const isWrong = problem !== request;
  return (
    <div className="notice info">
      <p>
        {request}. {i18n.t("It is a while since you last gave it.")}
      </p>
      <PasswordField
        field={{ id, name: OWN_PASSWORD_FIELD, errors: isWrong ? [problem] : undefined }}
        label={i18n.t("Your own password")}
        autoFocus={!isWrong}
      />
    </div>
  );
}

/**
 * A form that is harmless to send twice, so it has no token, and no draft either. It names no
 * action, as only then does a browser keep the address's `#fragment` through the post.
 */
export function RepeatableForm({
  onSubmit,
  ...form
}: Omit<ComponentProps<"form">, "action">): ReactNode {
  const submit = useSubmit();
  const { pathname, search, hash } = useLocation();
  return (
    <form
      {...form}
      autoComplete={useAutoComplete(undefined)}
      onSubmit={(event) => {
        onSubmit?.(event);
        if (event.defaultPrevented) return;
        event.preventDefault();
        const { submitter } = event.nativeEvent as SubmitEvent;
        void submit((submitter as HTMLButtonElement) ?? event.currentTarget, {
          action: pathname + search + hash,
          replace: true,
        });
      }}
    />
  );
}
