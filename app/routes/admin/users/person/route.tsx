import type { ReactNode } from "react";
import { Link, useSearchParams } from "react-router";
import { FIELD_NAMES } from "~/auth/person";
import { isPassedOn, shownEmail } from "~/auth/shown-email";
import { canMail, getUser, getUserOverview, type User, type UserOverview } from "~/auth.server";
import { type EntryView, History } from "~/components/history";
import { Page } from "~/components/page";
import { QuestionField } from "~/forms/choice-fields";
import { HiddenField } from "~/forms/more-fields";
import { readForm } from "~/forms/read-form.server";
import { startingValues } from "~/forms/seen";
import { Submit } from "~/forms/submit";
import { type Answer, submitButton, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { HttpError } from "~/platform/http/http-error";
import { entryView } from "~/routes/admin/entry-view.server";
import { DeviceList } from "~/routes/device-list";
import { type DeviceView, deviceView } from "~/routes/device-list.server";
import { PersonFields, useFieldsInUse } from "~/routes/person-fields";
import { confirmChange } from "../after-change.server";
import { listPath, personPath } from "../paths";
import type { Route } from "./+types/route";
import { AccessPanel } from "./access-panel";
import { type AccessView, accessView } from "./access-panel.server";
import { buttonOf, pressButton } from "./buttons.server";
import { DETAILS_FORM, detailsSchemaFor } from "./details";
import { findUnsaved, saveDetails } from "./details.server";
import { EndingAccess } from "./ending-access";
import { WITH_DETAILS } from "./page-link";

interface Overview {
  user: User;
  access: AccessView;
  devices: DeviceView[];
  history: EntryView[];
  lookalikes: (UserOverview["namesakes"][number] & { shares: string })[];
}

export async function loader({ params }: Route.LoaderArgs): Promise<Overview> {
  const overview = await getUserOverview(params.id);
  if (overview.isErased) throw new HttpError(404, "This person has been erased.");
  return {
    user: overview.user,
    access: accessView(overview, canMail(overview.user.email)),
    lookalikes: [
      ...overview.namesakes.map((other) => ({ ...other, shares: "name" })),
      ...overview.withSameNumber.map((other) => ({ ...other, shares: "staff number" })),
    ],
    devices: overview.devices.map(deviceView),
    history: overview.history.map(entryView),
  };
}

export async function action({ request, url, params: { id } }: Route.ActionArgs): Promise<Answer> {
  const [form, user] = [await readForm(request), await getUser(id)];
  const button = buttonOf(form);
  const unsaved = button === undefined ? undefined : findUnsaved(user, button, form);
  if (button !== undefined && !unsaved)
    return submitButton(form, () => pressButton(user, form, url));
  return submitForm(form, detailsSchemaFor(user.email), async (details) => {
    if (unsaved) throw unsaved;
    const page = personPath(id, url.searchParams);
    return confirmChange(page, [id], () => saveDetails(user, details));
  });
}

export default function UserPage({
  actionData,
  loaderData: { user, access, devices, history, lookalikes },
}: Route.ComponentProps): ReactNode {
  const [params] = useSearchParams();
  const filledIn = useFieldsInUse(FIELD_NAMES).filter(
    (name) => name !== "email" || !isPassedOn(user.email),
  );
  return (
    <Page
      title={user.name}
      lead={shownEmail(user.email)}
      width="wide"
      back={{ to: listPath(params.get("list")), label: "Users" }}
    >
      {lookalikes.map(({ id, name, email, shares }) => (
        <p key={id + shares} className="notice warning">
          <span>
            {`Someone else has the same ${shares}: `}
            <Link to={personPath(id, params)}>{shares === "name" ? shownEmail(email) : name}</Link>.
            Check that they are two people.
          </span>
        </p>
      ))}
      <AccessPanel id={user.id} access={access} />
      <div className="columns">
        <section className="card stack" aria-labelledby="details">
          <h2 id="details">Details</h2>
          <ValidatedForm
            id={DETAILS_FORM}
            schema={detailsSchemaFor(user.email)}
            defaults={startingValues(user, filledIn)}
          >
            {(fields) => (
              <>
                <HiddenField field={fields.seen} />
                {access.losesPasswordWithEmail && (
                  <p className="notice info">
                    While this account is closed, a new email ends its password. They would need an
                    invitation to get back in.
                  </p>
                )}
                <PersonFields names={FIELD_NAMES} fields={fields} />
                <QuestionField field={fields.takeOverEmail} label="Take over the address" />
                <QuestionField
                  field={fields.stepDown}
                  label="Yes, I no longer want to be an admin"
                />
                <div className="actions">
                  <Submit>Save changes</Submit>
                  {actionData?.form && (
                    <a href={personPath(user.id, params)} className="button plain">
                      Undo changes
                    </a>
                  )}
                </div>
              </>
            )}
          </ValidatedForm>
        </section>

        <div className="stack">
          <section className="card stack" aria-labelledby="devices">
            <h2 id="devices">Devices</h2>
            {devices.length > 0 ? (
              <DeviceList devices={devices} {...WITH_DETAILS} />
            ) : (
              <p className="hint">Not signed in anywhere.</p>
            )}
            {devices.some((device) => !device.isCurrent) && (
              <Submit tone="plain" name="intent" value="end-sessions" {...WITH_DETAILS}>
                End all sessions
              </Submit>
            )}
          </section>
          <EndingAccess user={user} status={access.status} />
          <section className="card stack" aria-labelledby="history">
            <h2 id="history">History</h2>
            <History entries={history} />
            <Link
              to={`/admin/audit?${new URLSearchParams({ person: user.id })}`}
              className="button plain"
            >
              Full history
            </Link>
          </section>
        </div>
      </div>
    </Page>
  );
}
