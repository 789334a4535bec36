import { whyNotReady } from "~/platform/http/readiness";

export async function loader(): Promise<Response> {
  const reason = await whyNotReady();
  return new Response(`${reason ?? "ok"}\n`, { status: reason ? 503 : 200 });
}
