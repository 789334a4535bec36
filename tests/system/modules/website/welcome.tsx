import { Link } from "react-router";

export const meta = () => [
  { title: "Willow Kennels" },
  { name: "description", content: "Puppies" },
];
export const links = () => [{ rel: "canonical", href: "https://willow.example/" }];
export const headers = () => ({ "Cache-Control": "public, max-age=60" });

export default function Welcome() {
  return (
    <h1>
      Welcome. <Link to="/staff">Staff</Link>
    </h1>
  );
}
