import { html } from "./html";

/** A message before it is laid out. Every string is plain text. */
export interface Letter {
  subject: string;
  greeting: string;
  lead: string;
  link?: { label: string; url: string };
  closing: string;
}

export function asText({ greeting, lead, link, closing }: Letter): string {
  return `${[greeting, lead, link?.url, closing].filter(Boolean).join("\n\n")}\n`;
}

export function asHtml({ subject, greeting, lead, link, closing }: Letter): string {
  const button =
    link &&
    html`<p style="margin:24px 0"><a href="${link.url}" style="background:#1f6b4f;color:#fff;padding:12px 20px;border-radius:8px;font-weight:600;text-decoration:none;display:inline-block">${link.label}</a></p>`;
  return html`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${subject}</title></head>
<body style="font:16px/1.5 system-ui,sans-serif;max-width:520px;margin:0 auto;padding:24px">
<p>${greeting}</p>
<p>${lead}</p>
${button}
<p>${closing}</p>
</body>
</html>
`.markup;
}
