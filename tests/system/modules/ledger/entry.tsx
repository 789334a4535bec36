import { eq } from "drizzle-orm";
import { z } from "zod";
import { db } from "~/platform/database";
import { Checkbox, CheckboxGroup, Page, SelectField, Submit, TextField, ValidatedForm } from "~/ui";
import { redirectWithFlash, submitForm } from "~/ui.server";
import { entry } from "./schema";

/** The last three are not on the form. */
const schema = z.object({
  note: z.string().max(20).optional(),
  price: z.number().optional(),
  sold: z.boolean(),
  born: z.iso.date().optional(),
  due: z.date().optional(),
  fed: z.iso.time().optional(),
  sex: z.enum(["f", "m"]).optional(),
  shots: z.array(z.enum(["parvo", "rabies"])),
  secret: z.string().default("lost"),
  flagged: z.boolean().optional(),
  tags: z.array(z.string()),
});

export async function loader({ params }) {
  return (await db().select().from(entry).where(eq(entry.id, params.id)))[0];
}

export function action({ request, params }) {
  return submitForm(request, schema, async (values) => {
    await db().update(entry).set(values).where(eq(entry.id, params.id));
    return redirectWithFlash(`/ledger/${params.id}`, `Saved ${Date.now()}.`);
  });
}

export default function Entry({ loaderData }) {
  return (
    <Page title="Entry">
      <ValidatedForm schema={schema} defaults={loaderData}>
        {(fields) => (
          <>
            <TextField field={fields.note} label="note" />
            <TextField field={fields.price} label="price" type="number" />
            <TextField field={fields.born} label="born" type="date" />
            <TextField field={fields.due} label="due" type="datetime-local" />
            <TextField field={fields.fed} label="fed" type="time" />
            <SelectField
              field={fields.sex}
              label="sex"
              options={{ "": "Unknown", f: "Female", m: "Male" }}
            />
            <Checkbox field={fields.sold} label="sold" />
            <CheckboxGroup
              field={fields.shots}
              label="Shots"
              options={{ parvo: "parvo", rabies: "rabies" }}
            />
            <Submit>Save</Submit>
          </>
        )}
      </ValidatedForm>
    </Page>
  );
}
