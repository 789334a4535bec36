/** A matched route's pattern has no leading slash unless its author wrote one. */
export function routeOf(pattern: string): string {
  return pattern.startsWith("/") ? pattern : `/${pattern}`;
}
