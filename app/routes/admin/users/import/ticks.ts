// The preview's ticks and answers, as the server and the page both read them.

import { type RefObject, useLayoutEffect, useState } from "react";
import { type ImportChoices, OFFER_GROUPS } from "~/staff-list/choices";
import { tickedAmong } from "~/staff-list/ticks";
import type { ShownOffer } from "./summary.server";

/** Each group posts "all", "none" or "rows". A group that posts nothing was not shown, and changes no account. */
export function readTicks(form: FormData): Pick<ImportChoices, "ticks" | "answers"> {
  const ticked = new Set(form.getAll("offer"));
  const ticks: Record<string, boolean> = {};
  for (const group of OFFER_GROUPS) {
    const choice = form.get(`group-${group}`);
    if (choice === "all" || choice === "none") ticks[group] = choice === "all";
    if (!choice && group !== "new" && form.get("intent") === "import") ticks[group] = false;
    for (const key of choice ? String(form.get(`shown-${group}`)).split(" ") : [])
      ticks[key] = ticked.has(key);
  }
  const answers = [...form].flatMap(([name, answer]) =>
    /^who-\d+$/.test(name) ? [[name.slice("who-".length), String(answer)]] : [],
  );
  return { ticks, answers: Object.fromEntries(answers) };
}

/** The offers that are ticked just now in the form around `element`. Undefined without scripts. */
export function useTicked(
  element: RefObject<HTMLElement | null>,
  offers: ShownOffer[] | undefined,
): ShownOffer[] | undefined {
  const [chosen, setChosen] = useState<ImportChoices>();
  useLayoutEffect(() => {
    const form = element.current?.closest("form");
    if (!form) return;
    const read = () => setChosen(readTicks(new FormData(form)));
    read();
    form.addEventListener("change", read);
    return () => form.removeEventListener("change", read);
  }, [element]);
  return chosen && offers && tickedAmong(offers, { ...chosen, update: true, asks: true });
}
