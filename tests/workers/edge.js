// Plays the parts of Cloudflare that stand in front of a Worker: assets, the client's address, cron.
const TYPES = { css: "text/css", js: "text/javascript", svg: "image/svg+xml", txt: "text/plain" };

export default {
  async fetch(request, { APP, ASSETS }) {
    const { pathname } = new URL(request.url);
    if (pathname === "/__cron") return Response.json(await APP.scheduled());

    const type = TYPES[pathname.split(".").pop()];
    const file = type && (await ASSETS.fetch(`http://assets${pathname}`));
    if (file?.ok) return new Response(file.body, { headers: { "Content-Type": type } });

    const forwarded = new Request(request, { redirect: "manual" });
    forwarded.headers.set("CF-Connecting-IP", request.cf.clientIp.replace(/:\d+$/, ""));
    return APP.fetch(forwarded);
  },
};
