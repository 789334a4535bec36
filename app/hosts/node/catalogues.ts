// The Vite plugin that compiles a language's catalogue. Lingui's own would send a browser the words of
// every mail, and would keep each module's sentences in a further file for it to load.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { formatter } from "@lingui/format-po";
import { compileMessageOrThrow } from "@lingui/message-utils/compileMessage";
import type { Plugin } from "vite";

export const PO_FORMAT = formatter({
  explicitIdAsDefault: true,
  lineNumbers: false,
  printPlaceholdersInComments: false,
});

const SERVER_ONLY = /\.server\.|^app\/(auth\/.*\/|hosts\/|mail\/|platform\/)/;

/** The names of the modules that have catalogues of their own. */
export function translatedModules(): string[] {
  const modules = existsSync("app/modules") ? readdirSync("app/modules") : [];
  return modules.filter((name) => existsSync(`app/modules/${name}/languages`));
}

/** The names that a compiled message fills in, with those inside its plural forms. */
function placeholdersOf(tokens: unknown[]): string[] {
  return tokens
    .filter(Array.isArray)
    .flatMap(([name, , forms = {}]) => [
      name,
      ...Object.values(forms).filter(Array.isArray).flatMap(placeholdersOf),
    ]);
}

export function compileTranslation(english: string, text: string, file: string): unknown {
  const [original = [], translated = []] = [english, text].map((each) =>
    compileMessageOrThrow(each),
  );
  const namesIn = (tokens: unknown[]) => String([...new Set(placeholdersOf(tokens))].sort());
  const hasStrayQuote = text !== english && /(?<!')'{/.test(text);
  if (namesIn(original) === namesIn(translated) && !hasStrayQuote) return translated;
  throw new Error(
    `${file}: "${text}" must have the placeholders of "${english}". An apostrophe before { can hide one: write ’ or '' there.`,
  );
}

async function compile(file: string, isForServer: boolean): Promise<[string, unknown][]> {
  const locale = basename(file, ".po");
  const context = { locale, sourceLocale: "en", filename: file };
  const catalogue = await PO_FORMAT.parse(readFileSync(file, "utf8"), context);
  return Object.entries(catalogue).flatMap(([english, { translation, obsolete, origin = [] }]) => {
    // English needs an entry only where there is something to fill in.
    const text = locale === "en" ? english.includes("{") && english : translation;
    const isUsed = isForServer || origin.some(([path]) => !SERVER_ONLY.test(path));
    return text && isUsed && !obsolete ? [[english, compileTranslation(english, text, file)]] : [];
  });
}

export function catalogues(): Plugin {
  return {
    name: "catalogues",
    async load(id, options) {
      if (!id.endsWith(".po")) return undefined;
      const ofModules = translatedModules().map((name) =>
        join(process.cwd(), "app/modules", name, "languages", basename(id)),
      );
      // Gatehouse's own catalogue is merged last, so that a module cannot reword our sentences by accident.
      const files = [...ofModules.filter(existsSync), id];
      for (const file of files) this.addWatchFile(file);
      const entries = await Promise.all(files.map((file) => compile(file, options?.ssr === true)));
      return `export default ${JSON.stringify(Object.fromEntries(entries.flat()))}`;
    },
  };
}
