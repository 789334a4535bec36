import { eq } from "drizzle-orm";
import type { ReactNode } from "react";
import { z } from "zod";
import { requireAnyRole } from "~/auth.server";
import { db, transaction } from "~/platform/database";
import {
  HiddenField,
  Page,
  Submit,
  seenField,
  startingValues,
  TextField,
  ValidatedForm,
} from "~/ui";
import { type Answer, HttpError, redirectWithFlash, refuseIfStale, submitForm } from "~/ui.server";
import type { Route } from "./+types/edit";
import { item } from "./schema";

const schema = z.object({ name: z.string("Enter a name"), seen: seenField });

async function lockDog(id: string): Promise<typeof item.$inferSelect> {
  await requireAnyRole(["kennel_staff", "admin"]);
  const isId = z.uuid().safeParse(id).success;
  const [dog] = isId ? await db().select().from(item).where(eq(item.id, id)).for("update") : [];
  if (!dog) throw new HttpError(404, "There is no such dog.");
  return dog;
}

export async function loader({ params }: Route.LoaderArgs): Promise<Record<string, unknown>> {
  return startingValues(await lockDog(params.id), ["name"]);
}

export function action({ request, params }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async (values) => {
    await transaction(async () => {
      refuseIfStale(await lockDog(params.id), values);
      await db().update(item).set({ name: values.name }).where(eq(item.id, params.id));
    });
    return redirectWithFlash("/dogs", "Saved.");
  });
}

export default function Edit({ loaderData }: Route.ComponentProps): ReactNode {
  return (
    <Page title="Edit a dog">
      <ValidatedForm schema={schema} defaults={loaderData}>
        {(fields) => (
          <>
            <HiddenField field={fields.seen} />
            <TextField field={fields.name} label="Name" />
            <Submit>Save</Submit>
          </>
        )}
      </ValidatedForm>
    </Page>
  );
}
