import type { ReactNode } from "react";
import { Form, Link } from "react-router";
import { Submit } from "./submit";

interface Props {
  button: string;
  isDestructive?: boolean;
  cancelTo: string;
  /** What will happen, and any hidden fields. */
  children: ReactNode;
}

export function ConfirmForm({ button, isDestructive, cancelTo, children }: Props): ReactNode {
  return (
    <Form method="post" className="card stack">
      {children}
      <div className="actions">
        <Submit tone={isDestructive ? "danger" : "primary"}>{button}</Submit>
        <Link to={cancelTo} className="button plain">
          Cancel
        </Link>
      </div>
    </Form>
  );
}
