import {
  type DefaultValue,
  type FieldMetadata,
  type FormMetadata,
  FormProvider,
  getFormProps,
  type SubmissionResult,
  useForm,
} from "@conform-to/react";
import { type ReactNode, use, useEffect, useId, useMemo, useRef, useState } from "react";
import { useActionData, useLocation, useSearchParams } from "react-router";
import { z } from "zod";
import { useI18n } from "~/languages/provider";
import { ErrorSummary } from "./error-summary";
import { useFormName } from "./form-name";
import { anyNestedSchema } from "./outline";
import {
  CLEARED_PASSWORDS_FIELD,
  type Draft,
  FORM_NAME_FIELD,
  INTENT_FIELD,
  OWN_PASSWORD_FIELD,
  PageStateContext,
} from "./page-state";
import { parseFormOrError, topLevelFieldOf } from "./parse-form";
import { PasswordPrompt, PostForm, RepeatableForm } from "./post-form";
import { withParams } from "./query";
import type { Refusal } from "./submit.server";
import { useFailedPost } from "./unsent";
import { useAfterNavigation } from "./use-after-navigation";

// Zod otherwise tries `new Function`, which the content security policy forbids.
z.config({ jitless: true });

type Fields<Schema extends z.ZodObject> = {
  [Name in keyof Schema["shape"] & string]: FieldMetadata<z.input<Schema["shape"][Name]>>;
};

interface Props<Schema extends z.ZodObject> {
  schema: Schema;
  defaults?: Record<string, unknown>;
  /** The element's id. It also tells apart forms with the same fields, if their order can change. */
  id?: string;
  hasFile?: boolean;
  /** The form is harmless to send twice, so it has no form token and keeps no draft. */
  isRepeatable?: boolean;
  children: (fields: Fields<Schema>, form: FormMetadata) => ReactNode;
}

/** The refusal and the draft that `ValidatedForm` has found for one form. */
interface FormState {
  id: string;
  formName: string;
  refusal?: Refusal;
  draft?: Draft;
  onSend(): void;
}

const isTextInput = (element: unknown): element is HTMLInputElement =>
  element instanceof HTMLInputElement && element.type !== "checkbox";

const skipsValidation = ({ submitter }: SubmitEvent) =>
  submitter instanceof HTMLButtonElement &&
  submitter.formNoValidate &&
  submitter.name !== INTENT_FIELD;

/** A draft's values are stored by input name. Conform needs them nested, as the schema is. */
function valuesOf(
  { values }: Draft,
  schema: z.ZodObject,
  timeZone?: string,
): Record<string, unknown> | undefined {
  const form = new FormData();
  for (const [name, texts] of Object.entries(values))
    for (const text of texts) form.append(name, text);
  const { payload } = parseFormOrError(form, schema, undefined, timeZone);
  return Object.keys(payload).length > 0 ? payload : undefined;
}

const isListOfRows = (part: z.core.$ZodType) =>
  part instanceof z.ZodArray && part.element instanceof z.ZodObject;

const isDate = ({ _zod: { def } }: z.core.$ZodType) =>
  def.type === "date" || /date|time/.test(Object(def).format);

function ConformForm<Schema extends z.ZodObject>(props: Props<Schema> & FormState): ReactNode {
  const i18n = useI18n();
  const { schema, defaults, hasFile, isRepeatable, id, formName, refusal, draft } = props;
  const { timeZone } = use(PageStateContext);
  // The error summary shows the errors of the last submit, and does not change while the person types.
  const [checked, setChecked] = useState<{ after?: Refusal; errors: SubmissionResult["error"] }>();
  // Conform gives keys only to the rows of its default value, so that must be what the form starts with.
  const [typed] = useState(
    () => refusal?.form?.initialValue ?? (draft && valuesOf(draft, schema, timeZone)),
  );
  const lastResult = useMemo(() => {
    const error = refusal?.translations?.[i18n.language];
    return error ? { ...refusal?.form, error } : refusal?.form;
  }, [refusal, i18n]);
  const [form, fields] = useForm({
    id,
    lastResult,
    defaultValue: (typed ?? defaults) as DefaultValue<Record<string, unknown>>,
    shouldRevalidate: "onInput",
    onValidate({ formData }) {
      const submission = parseFormOrError(formData, schema, i18n, timeZone);
      if (submission.status) setChecked({ after: refusal, errors: submission.reply().error });
      return submission;
    },
  });
  const isCheckedHere = checked !== undefined && checked.after === refusal;
  const errors = isCheckedHere ? checked.errors : lastResult?.error;
  // Errors that were found in the browser are found again, in a new language.
  useEffect(() => {
    const element = document.getElementById(id);
    if (!isCheckedHere || !(element instanceof HTMLFormElement)) return;
    setChecked({
      after: refusal,
      errors: parseFormOrError(new FormData(element), schema, i18n, timeZone).reply().error,
    });
    form.validate();
  }, [i18n]);
  const problems = useMemo(
    () =>
      Object.entries(errors ?? {}).flatMap(([name, messages]) =>
        messages?.[0] ? { message: messages[0], fieldId: name ? `${id}-${name}` : undefined } : [],
      ),
    [errors, id],
  );
  const emptied = refusal?.retype ?? draft?.retype ?? [];

  /**
   * A field is validated only on Tab or a move to another field. After a click, a new error would
   * shift the button under the pointer.
   */
  function checkField(target: EventTarget): void {
    if (isTextInput(target) && target.value) form.validate({ name: target.name });
  }

  const Element = isRepeatable ? RepeatableForm : PostForm;
  return (
    <Element
      {...getFormProps(form, { ariaAttributes: false })}
      method="post"
      onSubmit={(event) => {
        if (!skipsValidation(event.nativeEvent as SubmitEvent)) form.onSubmit(event);
        if (!event.defaultPrevented) props.onSend();
      }}
      encType={hasFile ? "multipart/form-data" : undefined}
      // A browser posts an impossible date as an empty one, so only its own validation can catch that.
      noValidate={!anyNestedSchema(schema, isDate)}
      onBlur={({ target, relatedTarget }) => isTextInput(relatedTarget) && checkField(target)}
      onKeyDown={({ target, key }) => key === "Tab" && checkField(target)}
      className="stack"
      data-unsaved={draft || refusal ? "" : undefined}
      data-fields={Object.keys(schema.shape).join(" ")}
    >
      {/* Enter presses the first button, which must save, and not remove a row. */}
      {(props.children.length > 1 || anyNestedSchema(schema, isListOfRows)) && (
        <input type="submit" hidden />
      )}
      <input type="hidden" name={FORM_NAME_FIELD} value={formName} />
      {emptied.map((name) => (
        <input key={name} type="hidden" name={CLEARED_PASSWORDS_FIELD} value={name} />
      ))}
      <ErrorSummary problems={problems} />
      <PasswordPrompt id={`${id}-${OWN_PASSWORD_FIELD}`} problem={refusal?.passwordProblem} />
      <FormProvider context={form.context}>
        {props.children(fields as Fields<Schema>, form)}
      </FormProvider>
    </Element>
  );
}

/** Counts the times that the inputs must take new values: after a save, and after a merge. */
function useResets(refusal: Refusal | undefined): { resets: number; onSend(): void } {
  const [answer, unsent] = [useActionData(), useFailedPost()];
  const [resets, setResets] = useState(0);
  const wasSent = useRef(false);
  useAfterNavigation(() => {
    if (wasSent.current && !unsent && (!answer || refusal?.isMerged)) setResets(resets + 1);
    wasSent.current = false;
  });
  const onSend = () => {
    wasSent.current = true;
  };
  return { resets, onSend };
}

/**
 * A form that one Zod schema checks, both in the browser and in `submitForm`. This component picks
 * out the form's own refusal and draft, and Conform does the rest.
 */
export function ValidatedForm<Schema extends z.ZodObject>(props: Props<Schema>): ReactNode {
  const ownId = useId();
  const [id, names] = [props.id ?? ownId, Object.keys(props.schema.shape)];
  const defaultName = useFormName(id, names.join(" "));
  const formName = props.id ?? defaultName;
  // A module's test may post without naming a form. That answer is shown in any form that has its fields.
  const isMine = (sent: string | undefined, fields: object) =>
    sent
      ? sent === formName
      : Object.keys(fields).some((name) => name === "" || names.includes(topLevelFieldOf(name)));
  const answer = useActionData<Refusal>();
  const refusal =
    answer?.form && isMine(answer.formName, { ...answer.form.initialValue, ...answer.form.error })
      ? answer
      : undefined;
  const draft = use(PageStateContext).drafts?.find((each) => isMine(each.formName, each.values));
  const [params] = useSearchParams();
  const address = `${useLocation().pathname}?${withParams(params, { index: undefined })}`;
  const { resets, onSend } = useResets(refusal);
  // Uncontrolled inputs take new values only when they are mounted afresh.
  const key = `${address} ${resets}`;
  return <ConformForm key={key} {...props} {...{ id, formName, refusal, draft, onSend }} />;
}
