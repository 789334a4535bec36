// Makes an accent colour for each theme out of the business's one colour. It keeps the hue, and
// changes the lightness only as far as it must.

type Rgb = [red: number, green: number, blue: number];

export interface Accent {
  light: string;
  dark: string;
}

/** From `styles/tokens.css`: the background that an accent stands out from least, and `--danger`. */
const THEMES = {
  light: { background: "#f0f0ec", danger: "#b3261e", step: -0.01, minLightness: 0 },
  dark: { background: "#252a26", danger: "#ffa198", step: 0.01, minLightness: 0.62 },
};

/** WCAG AA asks for 4.5. The rest allows for a button that brightens under the pointer. */
const MIN_CONTRAST = 4.7;
/** In RGB. Any nearer, and a red kennel's Save would look like its Erase. */
const MIN_DISTANCE_FROM_DANGER = 70;

const toRgb = (hex: string) =>
  [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)) as Rgb;
const toHex = (rgb: Rgb) => `#${rgb.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
const lightnessOf = (rgb: Rgb) => (Math.max(...rgb) + Math.min(...rgb)) / 510;

/** The same hue and saturation, at another HSL lightness. */
function withLightness(rgb: Rgb, lightness: number): Rgb {
  const range = (at: number) => 1 - Math.abs(2 * at - 1);
  const scale = range(lightness) / (range(lightnessOf(rgb)) || 1);
  return rgb.map((part) =>
    Math.round(lightness * 255 + (part - lightnessOf(rgb) * 255) * scale),
  ) as Rgb;
}

function luminance(rgb: Rgb): number {
  const linear = (part: number) =>
    part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4;
  const [red, green, blue] = rgb.map((part) => linear(part / 255)) as Rgb;
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** The same hue and lightness, as vivid as it can be. */
function saturated(rgb: Rgb): Rgb {
  const [middle, spread] = [lightnessOf(rgb) * 255, Math.max(...rgb) - Math.min(...rgb)];
  const scale = spread && (2 * Math.min(middle, 255 - middle)) / spread;
  return rgb.map((part) => Math.round(middle + (part - middle) * scale)) as Rgb;
}

/** The first lightness from `start` on at which the colour passes. Black and white must pass. */
function shift(colour: Rgb, start: number, step: number, passes: (rgb: Rgb) => boolean): Rgb {
  for (let lightness = start; ; lightness += step) {
    const rgb = withLightness(colour, Math.min(Math.max(lightness, 0), 1));
    if (passes(rgb)) return rgb;
  }
}

function adjust(colour: Rgb, { step, minLightness, ...theme }: (typeof THEMES)["light"]): string {
  const [background, danger] = [toRgb(theme.background), toRgb(theme.danger)];
  const isLegible = (rgb: Rgb) => contrast(rgb, background) >= MIN_CONTRAST;
  const isDistinct = (rgb: Rgb) =>
    Math.hypot(...rgb.map((part, at) => part - (danger[at] ?? 0))) >= MIN_DISTANCE_FROM_DANGER;
  const start = Math.max(lightnessOf(colour), minLightness);
  const legible = shift(colour, start, step, isLegible);
  if (isDistinct(legible)) return toHex(legible);
  // On a dark page, a red that went on getting lighter would end up pink, so it gets more vivid.
  const [from, lightness] = step > 0 ? [saturated(colour), minLightness] : [colour, start];
  return toHex(shift(from, lightness, step, (rgb) => isLegible(rgb) && isDistinct(rgb)));
}

export function accentFor(colour: string): Accent {
  return { light: adjust(toRgb(colour), THEMES.light), dark: adjust(toRgb(colour), THEMES.dark) };
}
