import { scrapeMetrics } from "~/auth.server";

export function loader(): Promise<Response> {
  return scrapeMetrics();
}
