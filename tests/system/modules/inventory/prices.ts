export function loader() {
  return Response.json({ puppy: 900 }, { headers: { "Cache-Control": "public, max-age=60" } });
}
