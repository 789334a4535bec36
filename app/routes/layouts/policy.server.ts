// The middleware that the layouts use, each with what the registry and the modules have declared.

import { type MiddlewareFunction, redirect } from "react-router";
import { isAuthError } from "~/auth/errors";
import { requireSessionFor } from "~/auth/guards/require";
import { keepDraft, pageAddress } from "~/forms/drafts.server";
import { formTokenOf } from "~/forms/form-token.server";
import { peekForm } from "~/forms/read-form.server";
import { findStoredResponse } from "~/forms/second-press.server";
import { listed, merged } from "~/modules.server";
import { limitBodies } from "~/platform/http/body-limit";
import { loginPath, normalizeRoutePattern } from "~/platform/http/local-path";
import { isSafeMethod, refuseCrossSite, wantsJson } from "~/platform/http/origin";
import { uploadLimits } from "~/registry.server";
import { isPublic, requireAccess, routeWith } from "./access.server";

/** A middleware that can only refuse, and so needs no `next`. */
type Check = (args: Parameters<MiddlewareFunction>[0]) => Promise<void> | void;

export const requireSameOrigin: Check = refuseCrossSite(listed("webhooks"));

export const limitBody: Check = limitBodies({ ...uploadLimits, ...merged("uploadLimits") });

/** Sends a visitor to sign in. If their session ended under an open form, its typing is kept first. */
export const requireSignIn: Check = async (args) => {
  const { request, url, pattern } = args;
  try {
    if (!isPublic(pattern)) await requireSessionFor(normalizeRoutePattern(pattern));
  } catch (error) {
    // Signing out removes the cookie, so only a session that ended in some other way gets past here.
    if (!isAuthError(error, "AUTH_SESSION_EXPIRED")) throw error;
    if (wantsJson() || !routeWith(pattern).isPage) throw error;
    await limitBody(args);
    const form = await peekForm(request);
    if (!form || !formTokenOf(form)) throw error;
    // The first press may be what ended the session, by changing the password.
    const earlier = await findStoredResponse(url, form);
    if (earlier) throw earlier;
    await keepDraft(url, form);
    throw redirect(loginPath(pageAddress(url)));
  }
};

export const requireRouteAccess: Check = ({ request, pattern }) =>
  requireAccess(pattern, isSafeMethod(request.method) ? "get" : "post");
