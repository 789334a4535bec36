/** The current query with some parameters changed, and those set to undefined removed. */
export function withParams(
  params: URLSearchParams,
  changes: Record<string, number | undefined>,
): string {
  const next = new URLSearchParams(
    [...params].filter(([name, value]) => value && !(name in changes)),
  );
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined) next.set(name, String(value));
  }
  return `?${next}`;
}
