import type { ReactNode } from "react";
import { useSearchParams } from "react-router";
import { Submit } from "~/forms/submit";
import { personPath } from "../paths";
import { DETAILS_FORM } from "./details";

/** Sends the details form along, so that the server can stop for typing that would be lost. */
export const WITH_DETAILS = { form: DETAILS_FORM, formNoValidate: true };

interface Props {
  id: string;
  page: string;
  tone: string;
  children: ReactNode;
}

/** Leads to one of a person's other pages. Without scripts, only a button can take the typing along. */
export function PageLink({ id, page, tone, children }: Props): ReactNode {
  const [params] = useSearchParams();
  const to = personPath(id, params, page);
  return (
    <Submit role="link" name="open" value={to} className={`button ${tone}`} {...WITH_DETAILS}>
      {children}
    </Submit>
  );
}
