import { readForm } from "~/ui.server";

export const loader = () => ({ cdn: process.env.CDN });

export async function action({ request }) {
  return { size: (await readForm(request)).get("photo").length };
}

export default function Photos({ loaderData, actionData }) {
  return (
    <>
      <h1>Photos: {actionData?.size}</h1>
      <script async src={`${loaderData.cdn}/widget.js`} />
    </>
  );
}
