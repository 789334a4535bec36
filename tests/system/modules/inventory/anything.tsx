export default function Anything() {
  return <h1>Staff only</h1>;
}
