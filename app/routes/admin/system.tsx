import type { ReactNode } from "react";
import {
  getSystemReport,
  isMailSetUp,
  requireUser,
  type SystemReport,
  sendTestMail,
} from "~/auth.server";
import { Page } from "~/components/page";
import { PostForm } from "~/forms/post-form";
import { Submit } from "~/forms/submit";
import { type Answer, submitButton } from "~/forms/submit.server";
import { redirectWithFlash } from "~/platform/http/flash";
import { formatInstant } from "~/platform/time";
import { countOf } from "~/text";
import type { Route } from "./+types/system";
import { Findings } from "./findings";
import { describeMail } from "./mail-record.server";

interface View extends Pick<SystemReport, "version" | "findings"> {
  queue: string;
  lastMail: string;
  hasMail: boolean;
}

function describeQueue({ waiting, oldestQueuedAt, problem, failed }: SystemReport["mail"]): string {
  const sentences = [
    oldestQueuedAt
      ? `${countOf(waiting, "message")} waiting, the oldest since ${formatInstant(oldestQueuedAt)}.`
      : "Nothing is waiting.",
    problem && `${problem}.`,
    failed > 0 && `${countOf(failed, "message")} could not be delivered in the last 30 days.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

export async function loader(): Promise<View> {
  const { version, findings, mail } = await getSystemReport();
  return {
    version,
    findings,
    queue: describeQueue(mail),
    lastMail: describeMail(mail.lastToSelf),
    hasMail: isMailSetUp(),
  };
}

export function action({ request }: Route.ActionArgs): Promise<Answer> {
  return submitButton(request, async () => {
    await sendTestMail();
    return redirectWithFlash(
      "/admin/system",
      `A test is on its way to ${(await requireUser()).email}. Reload this page to see whether it was accepted.`,
    );
  });
}

export default function System({
  loaderData: { version, findings, queue, lastMail, hasMail },
}: Route.ComponentProps): ReactNode {
  return (
    <Page
      title="System"
      lead={`Gatehouse ${version}. If something here is not fine, show this page to whoever looks after the server.`}
    >
      <section className="card stack" aria-labelledby="checks">
        <h2 id="checks">Checks</h2>
        <Findings findings={findings} />
      </section>
      <PostForm className="card stack" aria-labelledby="mail">
        <h2 id="mail">Mail queue</h2>
        <dl className="facts">
          <dt>Now</dt>
          <dd>{queue}</dd>
          <dt>Last to you</dt>
          <dd>{lastMail}</dd>
        </dl>
        {hasMail && <Submit tone="plain">Send me a test mail</Submit>}
      </PostForm>
    </Page>
  );
}
