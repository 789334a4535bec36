import { type ReactNode, useMemo } from "react";
import { Form, Link } from "react-router";
import type { ImportPlan } from "~/auth.server";
import { ErrorSummary } from "~/forms/error-summary";
import { Checkbox, describedBy, Field, SelectField } from "~/forms/fields";
import { Submit } from "~/forms/submit";
import { DATE_ORDERS, ENCODINGS, type ReadOptions } from "~/spreadsheets/options";
import { countOf } from "~/text";

/** Where an import has got to. The file travels in the form, so any instance can take the next step. */
export interface ImportState {
  options: ReadOptions;
  /** The file, in base64. */
  content?: string;
  error?: { message: string; field?: string };
  plan?: ImportPlan;
}

const DETECT = { "": "Work it out from the file" };

function StepForm({ state, children }: { state?: ImportState; children: ReactNode }): ReactNode {
  const error = state?.error;
  const problems = useMemo(
    () => (error ? [{ message: error.message, fieldId: error.field }] : []),
    [error],
  );
  return (
    <Form method="post" encType="multipart/form-data" className="card stack">
      <ErrorSummary problems={problems} />
      {state?.content && <input type="hidden" name="content" value={state.content} />}
      {children}
    </Form>
  );
}

export function ChooseFile({ state }: { state?: ImportState }): ReactNode {
  const errorOf = (field: string) =>
    state?.error?.field === field ? state.error.message : undefined;
  const hint = state?.content
    ? "We still have your file. Leave this empty to try it again with the choices below."
    : "Columns: name, email and roles, and if you like phone and access_ends_on. Up to 10,000 rows or 5 MB.";
  const notes = { id: "file", hint, error: errorOf("file") };
  return (
    <StepForm state={state}>
      <Field label="CSV file" {...notes}>
        <input
          id="file"
          name="file"
          type="file"
          accept=".csv,.tsv,.txt,text/csv"
          {...describedBy(notes)}
        />
      </Field>
      <details open={Boolean(errorOf("dateOrder") ?? errorOf("encoding"))}>
        <summary>Date order and encoding</summary>
        <div className="stack">
          <SelectField
            name="dateOrder"
            label="Date order"
            options={{ ...DETECT, ...DATE_ORDERS }}
            defaultValue={state?.options.dateOrder}
            error={errorOf("dateOrder")}
          />
          <SelectField
            name="encoding"
            label="Encoding"
            options={{ ...DETECT, ...ENCODINGS }}
            defaultValue={state?.options.encoding}
            error={errorOf("encoding")}
          />
        </div>
      </details>
      <Submit>Preview</Submit>
    </StepForm>
  );
}

function summarize({ counts }: ImportPlan): string {
  if (counts.error > 0) {
    return `${countOf(counts.error, "row")} must be fixed before anyone can be imported. Correct the file, then choose it again.`;
  }
  const skipped =
    counts.skip > 0
      ? ` ${countOf(counts.skip, "row")} will be skipped, as the email already exists.`
      : "";
  return `${countOf(counts.create, "person", "people")} will be added.${skipped}`;
}

export function ConfirmImport({
  state,
  plan,
}: {
  state: ImportState;
  plan: ImportPlan;
}): ReactNode {
  const { create, error } = plan.counts;
  const canImport = create > 0 && error === 0;
  return (
    <StepForm state={state}>
      <input type="hidden" name="dateOrder" value={state.options.dateOrder ?? ""} />
      <input type="hidden" name="encoding" value={state.options.encoding ?? ""} />
      <div className={`notice ${error > 0 ? "danger" : "info"}`} role="status">
        <p>
          <strong>{summarize(plan)}</strong>
        </p>
        {plan.notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
      </div>
      {canImport && (
        <Checkbox name="invite" label="Mail each new person an invitation" defaultChecked />
      )}
      <div className="actions">
        {canImport && (
          <Submit name="intent" value="import">
            Import {countOf(create, "person", "people")}
          </Submit>
        )}
        <Link to="/admin/users/import" className="button plain">
          Choose another file
        </Link>
      </div>
    </StepForm>
  );
}
