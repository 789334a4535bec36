import type { ReactNode } from "react";
import { Link } from "react-router";
import { z } from "zod";
import { getHistory, type HistoryEntry } from "~/auth.server";
import { History, Page, Submit, TextField, ValidatedForm } from "~/ui";
import { type Answer, redirectWithFlash, submitForm } from "~/ui.server";
import type { Route } from "./+types/list";
import { addItem, type Item, listItems } from "./items.server";

const schema = z.object({ name: z.string("Enter a name").max(100, "Use at most 100 characters") });

interface Shown {
  items: Item[];
  chosen?: { name: string; history: HistoryEntry[] };
}

export async function loader({ url }: Route.LoaderArgs): Promise<Shown> {
  const items = await listItems();
  const item = items.find(({ id }) => id === url.searchParams.get("item"));
  return { items, chosen: item && { name: item.name, history: await getHistory(item.href) } };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitForm(request, schema, async ({ name }) => {
    await addItem(name);
    return redirectWithFlash("/dogs", `${name} has been added.`);
  });
}

export default function List({ loaderData: { items, chosen } }: Route.ComponentProps): ReactNode {
  return (
    <Page title="Dogs">
      <div className="card">
        <ValidatedForm schema={schema}>
          {(fields) => (
            <>
              <TextField field={fields.name} label="Name" />
              <Submit>Add</Submit>
            </>
          )}
        </ValidatedForm>
      </div>
      {chosen && (
        <div className="card stack">
          <h2>History of {chosen.name}</h2>
          <History entries={chosen.history} />
        </div>
      )}
      <div className="card">
        <ul className="rows">
          {items.length === 0 && <li className="hint">Nothing yet.</li>}
          {items.map(({ id, name, href, changed }) => (
            <li key={id} className="entry">
              <Link to={href}>{name}</Link>
              <span className="hint">{changed}</span>
            </li>
          ))}
        </ul>
      </div>
    </Page>
  );
}
