import { Fragment, type ReactNode, useMemo } from "react";
import { data } from "react-router";
import type { AuthError } from "~/auth/errors";
import { importUsers, inspectImport, isMailSetUp } from "~/auth.server";
import { Page } from "~/components/page";
import { ErrorSummary } from "~/forms/error-summary";
import { OWN_PASSWORD_FIELD } from "~/forms/page-state";
import { PASSWORD_PROMPT_ID, PostForm } from "~/forms/post-form";
import { readForm } from "~/forms/read-form.server";
import { type Answer, confirmPasswordIfSent, formRefusalOrThrow } from "~/forms/submit.server";
import { MAX_FILE_MB } from "~/staff-list/spreadsheets/limits";
import { summarize } from "~/staff-list/summary";
import { confirmChange } from "../after-change.server";
import type { Route } from "./+types/route";
import { choicesOf, fileOf, keepFile } from "./choices.server";
import { describeOutcome, listRemaining } from "./result.server";
import { Review } from "./review";
import { errorAt, type ImportState } from "./state";
import { ChooseFile } from "./steps";

const NO_ROLE = { message: "Choose a role for the new people", field: "titles" };

async function runImport(
  file: Buffer,
  { choices, allowsMany }: ImportState,
  form: FormData,
): Promise<Response> {
  await confirmPasswordIfSent(form);
  const options = {
    invite: form.has("invite"),
    allowMany: allowsMany,
    previewed: form.get("mark")?.toString(),
  };
  return confirmChange("/admin/users", [], async () => {
    const result = await importUsers(file, { ...choices, ...options });
    return { message: describeOutcome(summarize(result)), points: listRemaining(result) };
  });
}

export async function action({ request }: Route.ActionArgs): Promise<Answer<ImportState>> {
  const form = await readForm(request);
  const [file, choices] = [await fileOf(form), choicesOf(form)];
  if (!file) {
    const message = form.has("content")
      ? "Only your latest file is kept, and for an hour. Choose it again"
      : "Choose a file";
    return data({ choices, error: { message, field: "file" } }, 400);
  }
  const { problem, ...found } = await inspectImport(file, choices, { isSummary: true });
  const { summary } = found;
  const state: ImportState = {
    ...found,
    invites: form.has("invite") || !form.get("invitesAsked"),
    allowsMany: form.get("allowMany") === String(summary?.closesMany),
  };
  const show = async (status: number, more?: Partial<ImportState>) =>
    data({ ...state, ...more, content: found.layout && (await keepFile(file, form)) }, status);
  const refuse = ({ code, message, details, status }: AuthError) =>
    show(status, {
      error: { message, field: details?.field },
      isQuestion: code === "AUTH_PASSWORD_NEEDED",
    });

  if (problem) return show(400, { error: problem });
  if (form.get("intent") !== "import") return show(summary?.errors.total ? 400 : 200);
  if (summary?.lacking.role && summary.lacking.role === summary.counts.error)
    return show(400, { error: NO_ROLE });
  return runImport(file, state, form).catch((error) => refuse(formRefusalOrThrow(error)));
}

export function loader(): { hasMail: boolean; maxMb: number } {
  return { hasMail: isMailSetUp(), maxMb: MAX_FILE_MB };
}

export default function Import({ loaderData, actionData: state }: Route.ComponentProps): ReactNode {
  const error = state?.isQuestion ? undefined : state?.error;
  const problems = useMemo(() => {
    const fieldId = error?.field === OWN_PASSWORD_FIELD ? PASSWORD_PROMPT_ID : error?.field;
    return error ? [{ message: error.message, fieldId }] : [];
  }, [error]);
  return (
    <Page
      title="Import users"
      needsFile
      lead={
        state?.layout
          ? "Nothing is saved yet."
          : "A first list, or this month's. You will see what it would change before anything is saved."
      }
      back={{ to: "/admin/users", label: "Users" }}
    >
      <PostForm encType="multipart/form-data" className="stack">
        <ErrorSummary problems={problems} />
        {state?.layout ? (
          // Inputs take up new values only by being mounted afresh.
          <Fragment key={JSON.stringify([state.choices, state.titles, state.summary?.digest])}>
            <input type="hidden" name="content" value={state.content} />
            <Review state={state} layout={state.layout} hasMail={loaderData.hasMail} />
          </Fragment>
        ) : (
          <ChooseFile maxMb={loaderData.maxMb} error={state && errorAt(state, "file")} />
        )}
      </PostForm>
    </Page>
  );
}
