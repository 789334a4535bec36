import type { ReactNode } from "react";
import { useFetcher } from "react-router";
import { LANGUAGE_FIELD } from "~/forms/page-state";
import { LANGUAGE_NAMES } from "~/languages/names";
import { useI18n } from "~/languages/provider";
import { useFrame } from "./frame";

/**
 * Put it last in a page's form. Without scripts it sends that form, which comes back as it was typed.
 * With them it leaves the form alone.
 */
export function LanguageSwitch(): ReactNode {
  const [i18n, fetcher] = [useI18n(), useFetcher()];
  const languages = useFrame().viewer?.languages;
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
            event.preventDefault();
            void fetcher.submit({ [LANGUAGE_FIELD]: language }, { method: "post" });
          }}
        >
          {LANGUAGE_NAMES[language]}
        </button>
      ))}
    </fieldset>
  );
}
