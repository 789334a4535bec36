import { type DefaultValue, type FormMetadata, getFormProps, useForm } from "@conform-to/react";
import { parseWithZod } from "@conform-to/zod/v4";
import { type FocusEvent, type ReactNode, useMemo, useState } from "react";
import { Form, useActionData } from "react-router";
import type { z } from "zod";
import { ErrorSummary, type Problem } from "./error-summary";
import type { Refusal } from "./submit.server";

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

function Validated<Schema extends z.ZodObject>({
  schema,
  defaults,
  hasDate,
  hasFile,
  children,
}: Props<Schema>): ReactNode {
  const lastResult = useActionData<Refusal>()?.form;
  // The summary shows the last submit, and holds still while the person types.
  const [checked, setChecked] = useState<{ after: unknown; errors?: Errors }>();
  const errors = checked && checked.after === lastResult ? checked.errors : lastResult?.error;
  const problems = useMemo(() => toProblems(errors), [errors]);

  const [form, fields] = useForm<z.input<Schema>, z.output<Schema>>({
    id: FORM_ID,
    lastResult,
    defaultValue: defaults as DefaultValue<z.input<Schema>>,
    shouldRevalidate: "onInput",
    onValidate({ formData }) {
      const submission = parseWithZod(formData, { schema });
      if (submission.status) setChecked({ after: lastResult, errors: submission.reply().error });
      return submission;
    },
  });

  return (
    <Form
      method="post"
      encType={hasFile ? "multipart/form-data" : undefined}
      className="stack"
      {...getFormProps(form, { ariaAttributes: false })}
      noValidate={!hasDate}
      onBlur={(event) => validateOnLeaving(form as FormMetadata, event)}
    >
      <ErrorSummary problems={problems} />
      {children(fields)}
    </Form>
  );
}

/** A page's form: one schema checks it in the browser, where scripts run, and on the server. */
export function ValidatedForm<Schema extends z.ZodObject>(props: Props<Schema>): ReactNode {
  // A new `seen` means new values, which inputs only take up by being mounted afresh.
  const seen = useActionData<Refusal>()?.form?.initialValue?.seen ?? props.defaults?.seen;
  return <Validated key={String(seen)} {...props} />;
}
