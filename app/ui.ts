// The page and form components that modules may use. `ui.server.ts` has what answers them.

export { Checkbox, SelectField } from "~/forms/choice-fields";
export { TextField } from "~/forms/fields";
export { CheckboxGroup, Fieldset, RadioGroup } from "~/forms/group-fields";
export { FileField, HiddenField, TextAreaField } from "~/forms/more-fields";
export { ValidatedForm } from "~/forms/validated-form";
export { useI18n, useLanguage } from "~/languages/provider";
export { useUser } from "./components/frame";
export { History } from "./components/history";
export { Page } from "./components/page";
export { Pagination } from "./components/pagination";
export { type Column, Table } from "./components/table";
export { useCanOpen } from "./components/use-can-open";
export { ConfirmForm } from "./forms/confirm-form";
export { FilterForm, FilterInput } from "./forms/filter-form";
export { PostForm } from "./forms/post-form";
export { seenField, startingValues } from "./forms/seen";
export { Submit } from "./forms/submit";
