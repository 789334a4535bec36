import { data } from "react-router";

export function loader(): never {
  throw data(null, 404);
}

export const action: () => never = loader;

/** Never shown. Having a component makes this a page, so the 404 is one too. */
export default function NotFound(): null {
  return null;
}
