import { MODULES } from "~/modules.server";
import type { ContentSources } from "~/platform/http/headers";
import { config } from "~/platform/runtime/context";

/** Sources that cannot run code. Every page gets every module's, so client navigation keeps them. */
const PASSIVE = /^(img|media|font|style|frame|connect|manifest)-src$/;

const declared = [...MODULES].flatMap(([module, { contentSources = {} }]) =>
  Object.entries(contentSources).flatMap(([directive, sources]) =>
    sources.map((source) => ({
      module,
      directive,
      source,
      isShared: PASSIVE.test(directive) && !source.startsWith("'unsafe-"),
    })),
  ),
);

export const MODULES_WITH_OWN_SOURCES: string[] = [
  ...new Set(declared.filter(({ isShared }) => !isShared).map(({ module }) => module)),
];

/** What is added to the policy of this module's pages, or of ours. */
export function sourcesFor(module: string | undefined): ContentSources {
  const { APP_LOGO = "" } = config();
  const logo = URL.canParse(APP_LOGO)
    ? [{ directive: "img-src", source: new URL(APP_LOGO).origin }]
    : [];
  return [...logo, ...declared.filter((each) => each.isShared || each.module === module)];
}
