import type { ReactNode } from "react";
import { data } from "react-router";
import { importUsers, isMailSetUp, previewImport } from "~/auth.server";
import { Page } from "~/components/page";
import { type Answer, asRefusal, readForm } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import { DATE_ORDERS, ENCODINGS, type ReadOptions } from "~/spreadsheets/options";
import { countOf } from "~/text";
import type { Route } from "./+types/route";
import { ImportPreview } from "./preview";
import { ChooseFile, ConfirmImport, type ImportState } from "./steps";

/** A file that needs a choice made is kept for the next try, if a second would still fit in that post. */
const KEEP_REFUSED_BYTES = 1024 * 1024;

function choice<Key extends string>(value: unknown, choices: Record<Key, string>): Key | undefined {
  return (Object.keys(choices) as Key[]).find((key) => key === value);
}

async function fileOf(form: FormData): Promise<Buffer | undefined> {
  const [upload, kept] = [form.get("file"), form.get("content")];
  if (upload instanceof File && upload.name) return Buffer.from(await upload.arrayBuffer());
  return typeof kept === "string" ? Buffer.from(kept, "base64") : undefined;
}

export async function action({ request }: Route.ActionArgs): Promise<Answer<ImportState>> {
  const form = await readForm(request);
  const options: ReadOptions = {
    dateOrder: choice(form.get("dateOrder"), DATE_ORDERS),
    encoding: choice(form.get("encoding"), ENCODINGS),
  };
  const file = await fileOf(form);
  if (!file) return data({ options, error: { message: "Choose a CSV file", field: "file" } }, 400);

  try {
    if (form.get("intent") === "import") {
      const { counts } = await importUsers(file, { ...options, invite: form.has("invite") });
      const skipped = counts.skip > 0 ? ` Skipped ${counts.skip} who already had an account.` : "";
      const links = isMailSetUp()
        ? ""
        : " To get a link to hand over, send the invitation from the person's page.";
      return redirectWithFlash(
        "/admin/users",
        `Imported ${countOf(counts.create, "person", "people")}.${skipped}${links}`,
      );
    }
    const plan = await previewImport(file, options);
    return data(
      { options, plan, content: file.toString("base64") },
      plan.counts.error > 0 ? 400 : 200,
    );
  } catch (error) {
    const { message, details, status } = asRefusal(error);
    const isWorthKeeping = details?.field !== "file" && file.length <= KEEP_REFUSED_BYTES;
    const content = isWorthKeeping ? file.toString("base64") : undefined;
    return data({ options, content, error: { message, field: details?.field } }, status);
  }
}

export default function Import({ actionData: state }: Route.ComponentProps): ReactNode {
  return (
    <Page
      title="Import users"
      lead="You will see every row before anything is saved."
      back={{ to: "/admin/users", label: "Users" }}
    >
      {state?.plan ? (
        <>
          <ConfirmImport state={state} plan={state.plan} />
          <ImportPreview rows={state.plan.rows} />
        </>
      ) : (
        <ChooseFile state={state} />
      )}
    </Page>
  );
}
