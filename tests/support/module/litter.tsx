import { Fragment } from "react";
import { z } from "zod";
import {
  Checkbox,
  CheckboxGroup,
  Fieldset,
  HiddenField,
  Page,
  RadioGroup,
  SelectField,
  Submit,
  TextField,
  ValidatedForm,
} from "~/ui";
import { redirectWithFlash, submitForm } from "~/ui.server";

/** The page's form. A test gives it any schema, and the page has an input for each part of that. */
export const litter = { schema: z.object({}), defaults: {}, save: async () => {} };

export function action({ request }) {
  return submitForm(request, litter.schema, async (values) => {
    await litter.save(values);
    return redirectWithFlash("/test-litter", "Saved.");
  });
}

const optionsOf = ({ options }) => options.map((value) => [value, value]);

function Inputs({ schema, field, form }) {
  const type = schema.def.innerType ?? schema;
  const props = { field, label: field.name };
  if (type.description === "not shown") return null;
  if (/^(time|datetime-local)$/.test(type.description))
    return <TextField {...props} type={type.description} />;
  if (field.name === "seen" || field.name.endsWith(".id")) return <HiddenField field={field} />;
  if (type instanceof z.ZodBoolean) return <Checkbox {...props} />;
  if (type instanceof z.ZodNumber) return <TextField {...props} type="number" />;
  if (type instanceof z.ZodDate) return <TextField {...props} type="date" />;
  if (type instanceof z.ZodEnum) return <RadioGroup {...props} options={optionsOf(type)} />;
  if (type instanceof z.ZodObject) {
    return (
      <Fieldset {...props}>
        {Object.entries(type.shape).map(([name, each]) => (
          <Inputs key={name} schema={each} field={field.getFieldset()[name]} form={form} />
        ))}
      </Fieldset>
    );
  }
  if (!(type instanceof z.ZodArray)) return <TextField {...props} />;
  if (type.element instanceof z.ZodEnum) {
    const options = optionsOf(type.element);
    if (type.description === "select") return <SelectField {...props} options={options} multiple />;
    if (type.description !== "apart") return <CheckboxGroup {...props} options={options} />;
    return options.map(([value]) => <Checkbox key={value} {...props} value={value} />);
  }
  const { name } = field;
  return (
    <Fieldset {...props}>
      {field.getFieldList().map((row, index) => (
        <Fragment key={row.key}>
          <Inputs schema={type.element} field={row} form={form} />
          <button type="submit" {...form.remove.getButtonProps({ name, index })}>
            Remove {row.name}
          </button>
          <button type="submit" {...form.reorder.getButtonProps({ name, from: index, to: 0 })}>
            Raise {row.name}
          </button>
        </Fragment>
      ))}
      <button type="submit" {...form.insert.getButtonProps({ name })}>
        Add to {name}
      </button>
    </Fieldset>
  );
}

export default function Litter() {
  return (
    <Page title="A litter">
      <ValidatedForm schema={litter.schema} defaults={litter.defaults}>
        {(fields, form) => (
          <>
            {Object.entries(litter.schema.shape).map(([name, each]) => (
              <Inputs key={name} schema={each} field={fields[name]} form={form} />
            ))}
            <Submit>Save</Submit>
          </>
        )}
      </ValidatedForm>
    </Page>
  );
}
