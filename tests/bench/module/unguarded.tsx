export function loader() {
  return { litters: 3 };
}

export default function Litters({ loaderData }) {
  return <h1>{loaderData.litters} litters</h1>;
}
