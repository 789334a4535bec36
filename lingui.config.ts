import { defineConfig } from "@lingui/cli";
import { PO_FORMAT, translatedModules } from "./app/hosts/node/catalogues";
import { KNOWN_LANGUAGES } from "./app/languages/names";

export default defineConfig({
  sourceLocale: "en",
  locales: KNOWN_LANGUAGES,
  format: PO_FORMAT,
  orderBy: "messageId",
  catalogs: [
    { path: "app/languages/{locale}", include: ["app"], exclude: ["app/modules/**", "**/*.d.ts"] },
    ...translatedModules().map((name) => ({
      path: `app/modules/${name}/languages/{locale}`,
      include: [`app/modules/${name}`],
    })),
  ],
});
