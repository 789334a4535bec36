import type { ReactNode } from "react";
import { ROLE_LABELS } from "~/auth/roles";
import { SelectField } from "~/forms/choice-fields";
import { FilterForm, FilterInput, useFilter } from "~/forms/filter-form";
import type { QueryErrors } from "~/forms/query";

const FOLDED = ["by", "about", "role", "kind", "from", "to"];

export function Filters({
  kinds,
  errors,
}: {
  kinds: Record<string, string>;
  errors?: QueryErrors;
}): ReactNode {
  const current = useFilter(errors);
  function choice(name: string, any: string, options: Record<string, string>) {
    // A role or a kind that the app no longer has can still be asked for by name.
    const { defaultValue: asked } = current(name);
    const all = { "": any, ...(asked && { [asked]: asked }), ...options };
    return { ...current(name), options: all };
  }
  const more = (
    <>
      <FilterInput label="Done by" {...current("by")} />
      <FilterInput label="Done to" {...current("about")} />
      <SelectField label="Role given or taken" {...choice("role", "Any or none", ROLE_LABELS)} />
      <SelectField label="Kind" {...choice("kind", "Any kind", kinds)} />
      <FilterInput label="From" type="date" {...current("from")} />
      <FilterInput label="To" type="date" {...current("to")} />
    </>
  );
  const isMoreInUse = FOLDED.some((name) => current(name).defaultValue);
  return (
    <FilterForm
      label="Filter the audit trail"
      more={more}
      isMoreInUse={isMoreInUse}
      errors={errors}
    >
      <FilterInput label="Person (name or email)" {...current("person")} />
    </FilterForm>
  );
}
