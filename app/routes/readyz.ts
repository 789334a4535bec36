import { whyNotReady } from "~/platform/health.server";

export async function loader(): Promise<Response> {
  const reason = await whyNotReady();
  return new Response(`${reason ?? "ok"}\n`, { status: reason ? 503 : 200 });
}
