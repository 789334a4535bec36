import { renderToStaticMarkup } from "react-dom/server";
import { createRoutesStub } from "react-router";
import { expect, test } from "vitest";
import { FileField, SelectField } from "~/ui";

const fieldWith = (initialValue) => ({ id: "by", name: "by", initialValue });

test.each([
  ["pat", ["pat", "Pat"]],
  ["quin", ["quin", "As it was (no longer offered)"]],
  [undefined, ["", "Choose one"]],
])("a select whose value is %s never picks another by itself", (value, selected) => {
  const html = renderToStaticMarkup(
    <SelectField label="By" field={fieldWith(value)} options={{ ana: "Ana", pat: "Pat" }} />,
  );
  expect(/value="(\w*)" selected="">([^<]*)/.exec(html).slice(1)).toEqual(selected);
});

test("a refusal that comes as a new page asks for the file again", () => {
  const Component = () => <FileField label="Photo" field={fieldWith()} />;
  const Stub = createRoutesStub([{ id: "form", path: "/", Component }]);
  const after = (actionData) => renderToStaticMarkup(<Stub hydrationData={{ actionData }} />);
  expect(after({ form: { form: {} } })).toContain("choose it again");
  expect(after(undefined)).not.toContain("choose it again");
});
