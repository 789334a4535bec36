import type { ReactNode } from "react";
import { useActionData, useFetcher } from "react-router";
import { ERRORS_FIELD, LANGUAGE_FIELD } from "~/forms/page-state";
import type { Refusal } from "~/forms/submit.server";
import { LANGUAGE_NAMES } from "~/languages/names";
import { useI18n } from "~/languages/provider";
import { useFrame } from "./frame";

/**
 * Put it last in a form. Without scripts it sends that form, which comes back as it was typed, with
 * the same errors. With scripts it leaves the form alone.
 */
export function LanguageSwitch({
  action,
  reloads,
}: {
  action?: string;
  reloads?: boolean;
}): ReactNode {
  const [i18n, fetcher] = [useI18n(), useFetcher()];
  const languages = useFrame().viewer?.languages;
  const { translations } = useActionData<Refusal>() ?? {};
  if (!languages) return null;
  return (
    <fieldset aria-label={i18n.t("Language")} className="languages">
      {languages.map((language) => (
        <button
          key={language}
          type="submit"
          name={LANGUAGE_FIELD}
          value={language}
          lang={language}
          aria-pressed={language === i18n.language}
          className="text-link"
          formNoValidate
          onClick={(event) => {
            if (reloads) return;
            event.preventDefault();
            void fetcher.submit({ [LANGUAGE_FIELD]: language }, { method: "post", action });
          }}
        >
          {LANGUAGE_NAMES[language]}
        </button>
      ))}
      {translations && (
        <input type="hidden" name={ERRORS_FIELD} value={JSON.stringify(translations)} />
      )}
    </fieldset>
  );
}
