import type { ReactNode } from "react";
import { useSearchParams } from "react-router";
import { ROLE_LABELS } from "~/auth/roles";
import { STATUS_LABELS } from "~/auth/statuses";
import { Checkbox, SelectField } from "~/forms/choice-fields";
import { FilterForm, FilterInput, useFilter } from "~/forms/filter-form";
import type { QueryErrors } from "~/forms/query";

export function Filters({ errors }: { errors?: QueryErrors }): ReactNode {
  const [params] = useSearchParams();
  const current = useFilter(errors);
  const more = (
    <>
      <SelectField label="Role" options={{ "": "Any role", ...ROLE_LABELS }} {...current("role")} />
      <SelectField
        label="Status"
        options={{ "": "Any status", ...STATUS_LABELS }}
        {...current("status")}
      />
      <SelectField
        label="Sort by"
        options={{ name: "Name", lastSignIn: "Last sign-in" }}
        {...current("sort")}
      />
      <Checkbox
        name="isActive"
        value={params.get("isActive") || "true"}
        label={params.get("isActive") === "false" ? "Only the deactivated" : "Hide the deactivated"}
        defaultChecked={Boolean(params.get("isActive"))}
      />
      <Checkbox
        name="notSeen"
        value="true"
        label="Not seen in 90 days"
        defaultChecked={params.get("notSeen") === "true"}
      />
    </>
  );
  const isMoreInUse = ["role", "status", "isActive", "notSeen"].some((name) => params.get(name));
  return (
    <FilterForm label="Filter users" more={more} isMoreInUse={isMoreInUse} errors={errors}>
      <FilterInput
        label="Search by name or email"
        placeholder="Or a number"
        {...current("search")}
      />
    </FilterForm>
  );
}
