import type { ComponentProps, ReactNode } from "react";
import { useNavigation } from "react-router";

type Props = Omit<ComponentProps<"button">, "value"> & {
  value?: string;
  tone?: "primary" | "danger" | "plain";
};

/** Shows that its post is under way, and ignores a second press meanwhile. */
export function Submit({ tone = "primary", ...button }: Props): ReactNode {
  const { formMethod, formData } = useNavigation();
  const isPosting = formMethod === "POST";
  const isMine = button.name
    ? formData?.get(button.name) === button.value
    : !formData?.has("intent");
  return (
    <button
      type="submit"
      className={`button ${tone}`}
      aria-disabled={isPosting || undefined}
      aria-busy={(isPosting && isMine) || undefined}
      onClick={(event) => isPosting && event.preventDefault()}
      {...button}
    />
  );
}
