import { scriptNonce } from "~/ui.server";

export const headers = () => ({
  "Content-Security-Policy": `script-src * 'nonce-${scriptNonce()}'`,
});

export default function DogMap() {
  return <h1>Map</h1>;
}
