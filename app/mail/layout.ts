import { ENGLISH, type I18n } from "~/languages/i18n";
import { config } from "~/platform/runtime/context";
import { type Html, html } from "./html";

/** A message before it is laid out. Every string is plain text. */
export interface Letter {
  subject: string;
  greeting?: string;
  lead: string;
  link?: { label: string; url: string };
  closing?: string;
  replyTo?: string;
  /** A module's letter is not about an account, so it does not say where to sign in. */
  isFromModule?: boolean;
}

/** The address follows it. */
const SIGN_IN_AT = /* i18n */ "From now on, sign in at";
const signInAddress = () => `${config().APP_URL}/login`;

export function asText(
  { greeting, lead, link, closing, isFromModule }: Letter,
  i18n: I18n = ENGLISH,
): string {
  const footer =
    config().APP_NAME + (isFromModule ? "" : `\n${i18n.t(SIGN_IN_AT)} ${signInAddress()}`);
  return `${[greeting, lead, link?.url, closing, footer].filter(Boolean).join("\n\n")}\n`;
}

/** Only in formats that every mail program shows. The name follows it, so it needs no text of its own. */
function logo(): Html | undefined {
  const { APP_LOGO, APP_URL } = config();
  const url = APP_LOGO && new URL(APP_LOGO, APP_URL);
  if (!url || !/\.(png|jpe?g|gif)$/i.test(url.pathname)) return undefined;
  return html`<img src="${url.href}" alt="" height="48" style="display:block;height:48px;max-width:100%;object-fit:contain;margin-bottom:8px;border-radius:6px;background:#fff">`;
}

export function asHtml(
  { subject, greeting, lead, link, closing, isFromModule }: Letter,
  i18n: I18n = ENGLISH,
): string {
  const [{ APP_NAME }, accent] = [config(), config().accent?.light ?? "#1f6b4f"];
  // Some mail programs disable buttons, so the address is there to copy too.
  const button =
    link &&
    html`<p style="margin:24px 0"><a href="${link.url}" style="background:${accent};color:#fff;padding:12px 20px;border-radius:8px;font-weight:600;text-decoration:none;display:inline-block">${link.label}</a></p>
<p style="font-size:14px">${i18n.t("If the button does not work, copy this address into your browser:")}<br><span style="word-break:break-all">${link.url}</span></p>`;
  const footer = html`<p style="margin-top:24px;padding-top:12px;border-top:1px solid #83867f;font-size:14px">${i18n.t(SIGN_IN_AT)} <a href="${signInAddress()}" style="color:inherit">${signInAddress()}</a></p>`;
  return html`<!doctype html>
<html lang="${i18n.language}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><title>${subject}</title></head>
<body style="font:16px/1.5 system-ui,sans-serif;max-width:520px;margin:0 auto;padding:24px;overflow-wrap:anywhere">
<p style="margin:0 0 24px;padding-bottom:12px;border-bottom:3px solid ${accent};font-size:20px;font-weight:700">${logo()}${APP_NAME}</p>
${greeting && html`<p>${greeting}</p>`}
<p style="white-space:pre-wrap">${lead}</p>
${button}
${closing && html`<p>${closing}</p>`}
${isFromModule ? undefined : footer}
</body>
</html>
`.markup;
}
