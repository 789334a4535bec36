import { type ComponentProps, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import {
  Form,
  useLocation,
  useNavigation,
  useNavigationType,
  useSearchParams,
  useSubmit,
} from "react-router";
import { useI18n } from "~/languages/provider";
import { ErrorSummary } from "./error-summary";
import { DateInput, describedBy, Field } from "./fields";
import { describeQueryError, type QueryErrors } from "./query";

const TYPING_PAUSE_MS = 200;

interface Props {
  label: string;
  children: ReactNode;
  /** Filters that a small screen folds away. */
  more?: ReactNode;
  isMoreInUse?: boolean;
  /** The error of each filter, by the filter's id. */
  errors?: QueryErrors;
}

interface Filter {
  name: string;
  defaultValue: string;
  error?: string;
}

/** Returns a function that gives a filter its value from the URL, and its error. */
export function useFilter(errors: QueryErrors = {}): (name: string) => Filter {
  const [params] = useSearchParams();
  return (name) => ({ name, defaultValue: params.get(name) ?? "", error: errors[name] });
}

/** A filter to type in: a search, or with `type="date"` a day. */
export function FilterInput({
  label,
  error,
  ...input
}: Filter & { label: string } & Pick<ComponentProps<"input">, "type" | "placeholder">): ReactNode {
  const notes = { id: input.name, error };
  const control = { id: input.name, ...input, ...describedBy(notes) };
  return (
    <Field label={label} {...notes}>
      {input.type === "date" ? (
        <DateInput min="1970-01-01" max="2999-12-31" {...control} />
      ) : (
        <input type="search" maxLength={254} autoComplete="off" {...control} />
      )}
    </Field>
  );
}

/** Filters that live in the URL. Where scripts run, they apply as the person types. */
export function FilterForm({ label, children, more, isMoreInUse, errors }: Props): ReactNode {
  const i18n = useI18n();
  const problems = useMemo(
    () =>
      Object.entries(errors ?? {}).map((error) => ({
        fieldId: error[0],
        message: describeQueryError(error, i18n),
      })),
    [errors, i18n],
  );
  const submit = useSubmit();
  const timer = useRef<number>(undefined);
  // A click on a link wins over typing that has not been applied yet.
  const { key, pathname } = useLocation();
  const isLeaving = (useNavigation().location?.pathname ?? pathname) !== pathname;
  useEffect(() => {
    if (isLeaving) window.clearTimeout(timer.current);
    return () => window.clearTimeout(timer.current);
  }, [isLeaving]);

  // Back or a link brings other filter values, so the form is remounted. The form's own submits
  // replace the history entry, and do not remount it.
  const [mountKey, setMountKey] = useState(key);
  if (useNavigationType() !== "REPLACE" && mountKey !== key) setMountKey(key);

  return (
    <Form
      key={mountKey}
      role="search"
      aria-label={label}
      className="filters"
      autoComplete="off"
      replace
      preventScrollReset
      onSubmit={() => window.clearTimeout(timer.current)}
      onChange={({ currentTarget }) => {
        window.clearTimeout(timer.current);
        // A half-typed date is not applied.
        const apply = () =>
          currentTarget.checkValidity() &&
          submit(currentTarget, { replace: true, preventScrollReset: true });
        timer.current = window.setTimeout(apply, TYPING_PAUSE_MS);
      }}
    >
      <ErrorSummary problems={problems} />
      {children}
      {more && (
        <details className="more" open={problems.length > 0 || undefined}>
          <summary className="button plain">
            {isMoreInUse ? i18n.t("Filters (on)") : i18n.t("Filters")}
          </summary>
          <div>{more}</div>
        </details>
      )}
      <button type="submit" className="button plain">
        {i18n.t("Apply")}
      </button>
    </Form>
  );
}
