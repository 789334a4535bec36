import {
  type ChangePreview,
  getUser,
  type PreviewedChange,
  previewChange,
  requireUser,
  type User,
} from "~/auth.server";
import { hasAccess } from "~/platform/access";

export interface Subject {
  user: User;
  isSelf: boolean;
  /** They are not deactivated, and their last day has not passed. */
  hasAccess: boolean;
  preview?: ChangePreview;
}

/** The loader of each page that confirms something about one person. */
export async function loadSubject(id: string, change?: PreviewedChange): Promise<Subject> {
  const user = await getUser(id);
  return {
    user,
    hasAccess: hasAccess(user),
    isSelf: id === (await requireUser()).id,
    preview: change && (await previewChange([id], change))[0],
  };
}
