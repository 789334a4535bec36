import { type DefaultValue, type FormMetadata, getFormProps, useForm } from "@conform-to/react";
import { parseWithZod } from "@conform-to/zod/v4";
import { type FocusEvent, type ReactNode, use, useMemo, useState } from "react";
import { Form, useActionData, useNavigation } from "react-router";
import type { z } from "zod";
import { ErrorSummary, type Problem } from "./error-summary";
import type { Draft } from "./page-state";
import { PageStateContext, RETYPE_FIELD } from "./page-state";
import { PasswordPrompt, PostForm } from "./post-form";
import type { Refusal } from "./submit.server";
import { useUnsent } from "./unsent";

type Errors = Record<string, string[] | null>;
type Fields<Schema extends z.ZodObject> = ReturnType<
  typeof useForm<z.input<Schema>, z.output<Schema>>
>[1];

interface Props<Schema extends z.ZodObject> {
  schema: Schema;
  defaults?: Record<string, unknown>;
  /** A browser posts an impossible date as an empty one, so only its own validation can catch that. */
  hasDate?: boolean;
  hasFile?: boolean;
  /** Sending it twice does no harm, so the server need not keep track. */
  isRepeatable?: boolean;
  children: (fields: Fields<Schema>) => ReactNode;
}

const FORM_ID = "form";

function toProblems(errors: Errors | undefined): Problem[] {
  return Object.entries(errors ?? {}).flatMap(([name, messages]) =>
    messages?.[0] ? { message: messages[0], fieldId: name ? `${FORM_ID}-${name}` : undefined } : [],
  );
}

/** Checks a field that was filled in and left, unless that would move a button about to be pressed. */
function validateOnLeaving(
  form: Pick<FormMetadata, "validate">,
  { target, relatedTarget }: FocusEvent,
): void {
  if (!(target instanceof HTMLInputElement) || target.type === "checkbox" || !target.value) return;
  if (relatedTarget instanceof HTMLInputElement && relatedTarget.type !== "checkbox") {
    form.validate({ name: target.name });
  }
}

const RepeatableForm: typeof PostForm = (props) => <Form method="post" {...props} />;

function Validated<Schema extends z.ZodObject>({
  schema,
  defaults,
  hasDate,
  hasFile,
  isRepeatable,
  draft,
  children,
}: Props<Schema> & { draft?: Draft }): ReactNode {
  const refusal = useActionData<Refusal>();
  const lastResult = refusal?.form;
  // With scripts on, a refusal leaves passwords where they were typed.
  const [retype = []] = useState(refusal?.retype ?? draft?.retype);
  const Element = isRepeatable ? RepeatableForm : PostForm;
  // The summary shows the last submit, and holds still while the person types.
  const [checked, setChecked] = useState<{ after: unknown; errors?: Errors }>();
  const errors = checked && checked.after === lastResult ? checked.errors : lastResult?.error;
  const problems = useMemo(() => toProblems(errors), [errors]);

  const [form, fields] = useForm<z.input<Schema>, z.output<Schema>>({
    id: FORM_ID,
    lastResult,
    defaultValue: (draft?.values ?? defaults) as DefaultValue<z.input<Schema>>,
    shouldRevalidate: "onInput",
    onValidate({ formData }) {
      const submission = parseWithZod(formData, { schema });
      if (submission.status) setChecked({ after: lastResult, errors: submission.reply().error });
      return submission;
    },
  });

  return (
    <Element
      encType={hasFile ? "multipart/form-data" : undefined}
      className="stack"
      {...getFormProps(form, { ariaAttributes: false })}
      noValidate={!hasDate}
      onBlur={(event) => validateOnLeaving(form as FormMetadata, event)}
    >
      <ErrorSummary problems={problems} />
      {(refusal?.retype?.length === 0 ? [] : retype).map((name) => (
        <input key={name} type="hidden" name={RETYPE_FIELD} value={name} />
      ))}
      <PasswordPrompt problem={lastResult && refusal?.passwordProblem} />
      {children(fields)}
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

/** A page's form: one schema checks it in the browser, where scripts run, and on the server. */
export function ValidatedForm<Schema extends z.ZodObject>(props: Props<Schema>): ReactNode {
  const names = Object.keys(props.schema.shape);
  const { draft } = use(PageStateContext);
  const isMine = names.some((name) => draft?.values[name] !== undefined);
  // Inputs take up new values only by being mounted afresh: after a save, or with a new `seen`.
  const seen = useActionData<Refusal>()?.form?.initialValue?.seen ?? props.defaults?.seen;
  return (
    <Validated
      key={`${useTimesAccepted(names)} ${seen}`}
      {...props}
      draft={isMine ? draft : undefined}
    />
  );
}
