// Conform's React half would do this, but with Zod it is a quarter of the sign-in page's script.
// Here the checking is handed in, so a page can fetch it when it is first needed.
import { type FocusEvent, type FormEvent, type ReactNode, use, useMemo, useState } from "react";
import { Form, useActionData, useNavigation } from "react-router";
import { ErrorSummary, type Problem } from "./error-summary";
import type { FormField } from "./fields";
import { type Draft, PageStateContext, RETYPE_FIELD } from "./page-state";
import { PasswordPrompt, PostForm } from "./post-form";
import type { Refusal } from "./submit.server";
import { useUnsent } from "./unsent";

export type Errors = Record<string, string[] | null | undefined>;

export interface FormProps<Name extends string> {
  defaults?: Record<string, unknown>;
  /** A browser posts an impossible date as an empty one, so only its own validation can catch that. */
  hasDate?: boolean;
  hasFile?: boolean;
  /** Sending it twice does no harm, so the server need not keep track. */
  isRepeatable?: boolean;
  children: (fields: Record<Name, FormField>) => ReactNode;
}

interface Props<Name extends string> extends FormProps<Name> {
  names: Name[];
  /** Without it, only the server checks. */
  validate?: (form: FormData) => Errors;
}

const idOf = (name: string) => `form-${name}`;

function toProblems(errors: Errors | undefined): Problem[] {
  return Object.entries(errors ?? {}).flatMap(([name, messages]) =>
    messages?.[0] ? { message: messages[0], fieldId: name ? idOf(name) : undefined } : [],
  );
}

/** The errors to show: the server's last answer, and what has been checked here since. */
function useChecks(answered: Errors | undefined, validate: Props<string>["validate"]) {
  // The summary shows the last submit, and holds still while the person types.
  const fresh = { answered, inline: answered, summary: answered };
  const [checked, setChecked] = useState(fresh);
  const shown = checked.answered === answered ? checked : fresh;

  function checkField(form: HTMLFormElement, name: string): void {
    if (validate)
      setChecked({
        ...shown,
        inline: { ...shown.inline, [name]: validate(new FormData(form))[name] },
      });
  }
  const handlers = {
    /** Checks a field that was filled in and left, unless that would move a button about to be pressed. */
    onBlur({ target, relatedTarget, currentTarget }: FocusEvent<HTMLFormElement>) {
      const isText = (element: unknown): element is HTMLInputElement =>
        element instanceof HTMLInputElement && element.type !== "checkbox";
      if (isText(target) && target.value && isText(relatedTarget))
        checkField(currentTarget, target.name);
    },
    onInput({ target, currentTarget }: FormEvent<HTMLFormElement>) {
      const { name } = target as HTMLInputElement;
      if (name in (shown.inline ?? {})) checkField(currentTarget, name);
    },
    onSubmit(event: FormEvent<HTMLFormElement>) {
      const errors = validate?.(
        new FormData(event.currentTarget, (event.nativeEvent as SubmitEvent).submitter),
      );
      setChecked({ answered, inline: errors, summary: errors });
      if (toProblems(errors).length > 0) event.preventDefault();
    },
  };
  return {
    errors: shown.inline,
    problems: useMemo(() => toProblems(shown.summary), [shown.summary]),
    handlers,
  };
}

function Mounted<Name extends string>(props: Props<Name> & { draft?: Draft }): ReactNode {
  const { names, validate, defaults, hasDate, hasFile, isRepeatable, draft, children } = props;
  const refusal = useActionData<Refusal>();
  // From here on the inputs hold the values. With scripts on, a refusal leaves even passwords in them.
  const [{ values, retype = [] }] = useState({
    values: refusal?.form ? refusal.form.initialValue : (draft?.values ?? defaults),
    retype: refusal?.retype ?? draft?.retype,
  });
  const { errors, problems, handlers } = useChecks(refusal?.form?.error, validate);
  const fields = names.map((name) => [
    name,
    { id: idOf(name), name, errors: errors?.[name], initialValue: values?.[name] },
  ]);
  const Element = isRepeatable ? Form : PostForm;

  return (
    <Element
      method="post"
      encType={hasFile ? "multipart/form-data" : undefined}
      className="stack"
      noValidate={!hasDate}
      {...handlers}
    >
      <ErrorSummary problems={problems} />
      {(refusal?.retype?.length === 0 ? [] : retype).map((name) => (
        <input key={name} type="hidden" name={RETYPE_FIELD} value={name} />
      ))}
      <PasswordPrompt problem={refusal?.form && refusal.passwordProblem} />
      {children(Object.fromEntries(fields))}
    </Element>
  );
}

/** Counts the times that the form with these fields was sent and accepted, with scripts on. */
function useTimesAccepted(names: string[]): number {
  const { state, formMethod, formData } = useNavigation();
  const [answer, unsent] = [useActionData(), useUnsent()];
  const [{ times, isPosting }, set] = useState({ times: 0, isPosting: false });
  if (!isPosting && formMethod === "POST" && names.some((name) => formData?.has(name))) {
    set({ times, isPosting: true });
  } else if (isPosting && state === "idle") {
    set({ times: answer || unsent ? times : times + 1, isPosting: false });
  }
  return times;
}

export function FieldsForm<Name extends string>(props: Props<Name>): ReactNode {
  const { draft } = use(PageStateContext);
  const isMine = props.names.some((name) => draft?.values[name] !== undefined);
  // Inputs take up new values only by being mounted afresh: after a save, or with a new `seen`.
  const seen = useActionData<Refusal>()?.form?.initialValue?.seen ?? props.defaults?.seen;
  return (
    <Mounted
      key={`${useTimesAccepted(props.names)} ${seen}`}
      {...props}
      draft={isMine ? draft : undefined}
    />
  );
}
