import type { ReactNode } from "react";
import { Link, useSearchParams } from "react-router";
import { FIELD_NAMES } from "~/auth/person";
import { canMail, getUserOverview, type User, type UserOverview } from "~/auth.server";
import { Page } from "~/components/page";
import { QuestionField } from "~/forms/choice-fields";
import { HiddenField } from "~/forms/more-fields";
import { PostForm } from "~/forms/post-form";
import { readForm } from "~/forms/read-form.server";
import { startingValues } from "~/forms/seen";
import { Submit } from "~/forms/submit";
import { type Answer, submitButton, submitForm } from "~/forms/submit.server";
import { ValidatedForm } from "~/forms/validated-form";
import { HttpError } from "~/platform/http/http-error";
import { AuditList } from "~/routes/admin/audit-list";
import { type EntryView, entryView } from "~/routes/admin/audit-list.server";
import { DeviceList } from "~/routes/device-list";
import { type DeviceView, deviceView } from "~/routes/device-list.server";
import { PersonFields } from "~/routes/person-fields";
import { redirectAfterChange } from "../after-change.server";
import { listPath, personPath } from "../paths";
import type { Route } from "./+types/route";
import { AccessPanel, DETAILS_FORM } from "./access-panel";
import { type AccessView, accessView } from "./access-panel.server";
import { pressButton } from "./buttons.server";
import { detailsFormSchema } from "./details";
import { requireSaved, saveDetails } from "./details.server";
import { EndingAccess } from "./ending-access";

interface Overview {
  user: User;
  access: AccessView;
  devices: DeviceView[];
  history: EntryView[];
  namesakes: UserOverview["namesakes"];
}

export async function loader({ params }: Route.LoaderArgs): Promise<Overview> {
  const overview = await getUserOverview(params.id);
  if (overview.isErased) throw new HttpError(404, "This person has been erased.");
  return {
    user: overview.user,
    access: accessView(overview, canMail(overview.user.email)),
    namesakes: overview.namesakes,
    devices: overview.devices.map(deviceView),
    history: overview.history.map(entryView),
  };
}

export async function action({ request, url, params: { id } }: Route.ActionArgs): Promise<Answer> {
  const form = await readForm(request);
  const isButton = form.has("intent");
  if (isButton && !form.has("email")) return submitButton(form, () => pressButton(id, form, url));
  return submitForm(form, detailsFormSchema, async (details) => {
    if (isButton) return requireSaved(id, details).then(() => pressButton(id, form, url));
    await saveDetails(id, details, form);
    return redirectAfterChange(personPath(id, url.searchParams), {
      message: "The changes have been saved.",
    });
  });
}

export default function UserPage({
  loaderData: { user, access, devices, history, namesakes },
}: Route.ComponentProps): ReactNode {
  const [params] = useSearchParams();
  return (
    <Page
      title={user.name}
      lead={user.email}
      width="wide"
      back={{ to: listPath(params.get("list")), label: "Users" }}
    >
      {namesakes.map(({ id, email }) => (
        <p key={id} className="notice warning">
          <span>
            Someone else has the same name: <Link to={personPath(id, params)}>{email}</Link>. Check
            that they are two people.
          </span>
        </p>
      ))}
      <AccessPanel id={user.id} access={access} />
      <div className="columns">
        <section className="card stack" aria-labelledby="details">
          <h2 id="details">Details</h2>
          <ValidatedForm
            hasDate
            id={DETAILS_FORM}
            schema={detailsFormSchema}
            defaults={startingValues(user, FIELD_NAMES)}
          >
            {(fields) => (
              <>
                <HiddenField field={fields.seen} />
                <PersonFields names={FIELD_NAMES} fields={fields} />
                <QuestionField
                  field={fields.stepDown}
                  label="Yes, I no longer want to be an admin"
                />
                <Submit>Save changes</Submit>
              </>
            )}
          </ValidatedForm>
        </section>

        <div className="stack">
          <PostForm className="card stack" aria-labelledby="devices">
            <h2 id="devices">Devices</h2>
            <input type="hidden" name="intent" value="end-sessions" />
            {devices.length > 0 ? (
              <DeviceList devices={devices} />
            ) : (
              <p className="hint">Not signed in anywhere.</p>
            )}
            {devices.some((device) => !device.isCurrent) && (
              <Submit tone="plain" name="sessionId" value="">
                End all sessions
              </Submit>
            )}
          </PostForm>
          <EndingAccess user={user} status={access.status} />
          <section className="card stack" aria-labelledby="history">
            <h2 id="history">History</h2>
            <AuditList entries={history} />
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
