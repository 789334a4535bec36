export function loader() {
  throw new Error("the secret cause");
}

export default function Broken() {
  return null;
}
