// The page and form components that modules may use. `ui.server.ts` has what answers them.
export { Page } from "./components/page";
export { ConfirmForm } from "./forms/confirm-form";
export {
  Checkbox,
  FileField,
  HiddenField,
  SelectField,
  TextAreaField,
  TextField,
} from "./forms/fields";
export { FilterForm } from "./forms/filter-form";
export { ValidatedForm } from "./forms/form";
export { PostForm } from "./forms/post-form";
export { Submit } from "./forms/submit";
