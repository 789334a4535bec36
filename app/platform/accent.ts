// Makes an accent colour for each theme out of the business's one colour. It keeps the hue, and
// changes the lightness only as far as it must.

import {
  differenceEuclidean,
  formatHex,
  type Hsl,
  modeHsl,
  modeLrgb,
  modeRgb,
  useMode,
  wcagContrast,
} from "culori/fn";

export interface Accent {
  light: string;
  dark: string;
}

/** These colours are from `styles/tokens.css`: the background that an accent stands out from least, and `--danger`. */
const THEMES = {
  light: { background: "#f0f0ec", danger: "#b3261e", step: -0.01, minLightness: 0 },
  dark: { background: "#252a26", danger: "#ffa198", step: 0.01, minLightness: 0.62 },
};

/** WCAG AA asks for a contrast of 4.5. The margin allows for a button that brightens under the pointer. */
const MIN_CONTRAST = 4.7;
/** The least distance in RGB between the accent and `--danger`. Any nearer, and Save would look like Erase. */
const MIN_DISTANCE_FROM_DANGER = 70 / 255;

for (const mode of [modeRgb, modeLrgb]) useMode(mode);
const toHsl = useMode(modeHsl);
const distance = differenceEuclidean("rgb");

/** Changes the colour's lightness by `step` until the colour passes the test. Black and white must pass it. */
function shift(colour: Hsl, step: number, passes: (hex: string) => boolean): string {
  const hex = formatHex(colour);
  return passes(hex) ? hex : shift({ ...colour, l: colour.l + step }, step, passes);
}

function adjust(given: Hsl, theme: (typeof THEMES)["light"]): string {
  const { background, danger, step, minLightness } = theme;
  const isLegible = (hex: string) => wcagContrast(hex, background) >= MIN_CONTRAST;
  const isDistinct = (hex: string) => distance(hex, danger) >= MIN_DISTANCE_FROM_DANGER;
  const colour = { ...given, l: Math.max(given.l, minLightness) };
  const legible = shift(colour, step, isLegible);
  if (isDistinct(legible)) return legible;
  // On a dark page, a red that went on getting lighter would end up pink, so it gets more vivid.
  const start = step > 0 ? { ...colour, s: 1, l: minLightness } : colour;
  return shift(start, step, (hex) => isLegible(hex) && isDistinct(hex));
}

export function accentFor(hex: string): Accent {
  const colour = toHsl(hex) as Hsl;
  return { light: adjust(colour, THEMES.light), dark: adjust(colour, THEMES.dark) };
}
