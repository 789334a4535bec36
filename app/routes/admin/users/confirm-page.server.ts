import {
  type ChangePreview,
  getUserOverview,
  type PreviewedChange,
  previewChange,
  requireUser,
  type User,
} from "~/auth.server";
import { type Answer, submitButton } from "~/forms/submit.server";
import { hasAccess } from "~/platform/access";
import { HttpError } from "~/platform/http/http-error";
import { type Confirmation, confirmChange } from "./after-change.server";
import { personPath } from "./paths";

export interface Subject {
  user: User;
  isSelf: boolean;
  /** They are not deactivated, and their last day has not passed. */
  hasAccess: boolean;
  preview?: ChangePreview;
}

/** The loader of each page that confirms something about one person. */
export async function loadSubject(id: string, change?: PreviewedChange): Promise<Subject> {
  const { user, isErased } = await getUserOverview(id);
  if (isErased) throw new HttpError(404, "This person has been erased.");
  return {
    user,
    hasAccess: hasAccess(user),
    isSelf: id === (await requireUser()).id,
    preview: change && (await previewChange([id], change))[0],
  };
}

/** Their action. It leads back to the person's page, which with `saysWayIn` also says whether they can now sign in. */
export function submitChange(
  { request, url, params: { id } }: { request: Request; url: URL; params: { id: string } },
  change: (id: string, form: FormData) => Promise<Confirmation>,
  { saysWayIn = false } = {},
): Promise<Answer> {
  return submitButton(request, (form) =>
    confirmChange(personPath(id, url.searchParams), saysWayIn ? [id] : [], () => change(id, form)),
  );
}
