import { Suspense } from "react";
import { Await } from "react-router";

export function loader() {
  return { total: fetch(`${process.env.CDN}/slow`).then((answer) => answer.text()) };
}

export default function Report({ loaderData }) {
  return (
    <Suspense fallback={<p>Counting</p>}>
      <Await resolve={loaderData.total}>{(total) => <h1>{total}</h1>}</Await>
    </Suspense>
  );
}
