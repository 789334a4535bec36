import { type Context, createContext, use, useLayoutEffect, useState } from "react";

/** The forms that have been rendered so far, by their ids, with their fields. The root provides it. */
export const RenderedFormsContext: Context<Map<string, string>> = createContext(new Map());

/**
 * A name for a form that is the same each time its page is opened: its fields, and how many forms
 * with those same fields come before it. The form must have this `id`, and `fields` as `data-fields`.
 */
export function useFormName(id: string, fields: string): string {
  const rendered = use(RenderedFormsContext);
  const [position, setPosition] = useState(() => {
    const alike = [...rendered.set(id, fields)].filter(([, other]) => other === fields);
    return alike.findIndex(([other]) => other === id);
  });
  // In the browser a form can also be removed, so there the position is counted from the document.
  useLayoutEffect(() => {
    const alike = [...document.forms].filter((form) => form.getAttribute("data-fields") === fields);
    const at = alike.findIndex((form) => form.getAttribute("id") === id);
    setPosition(Math.max(at, 0));
  });
  return `${position} ${fields}`;
}
