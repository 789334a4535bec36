import { request } from "node:http";
import { text as readText } from "node:stream/consumers";

export const PASSWORD = "plum tractor violin";
export const NEW_PASSWORD = "orange kettle summit";

let clients = 0;

/** Linux answers on all of 127/8, so each client really has an address of its own. */
function nextAddress() {
  clients++;
  return process.platform === "linux"
    ? `127.${((clients >> 15) % 250) + 1}.${(clients >> 7) % 256}.${(clients % 128) + 1}`
    : "127.0.0.1";
}

function decodeEntities(html) {
  const named = { quot: '"', lt: "<", gt: ">", amp: "&" };
  return html.replace(
    /&(?:#(\w+)|(quot|lt|gt|amp));/g,
    (_entity, code, name) => named[name] ?? String.fromCharCode(Number(`0${code}`)),
  );
}

const attributesOf = (tag) =>
  Object.fromEntries(
    [...tag.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [
      name,
      decodeEntities(value),
    ]),
  );

/** What a browser would send from these inputs, and from the selects in this HTML. */
function valuesOf(inputs, html) {
  const chosen = [...html.matchAll(/<select ([^>]*)>(.*?)<\/select>/gs)].flatMap(
    ([, tag, options]) =>
      [...options.matchAll(/<option [^>]*selected[^>]*>/g)].map(([option]) =>
        attributesOf(tag + option),
      ),
  );
  const values = {};
  for (const input of [...inputs, ...chosen]) {
    const isBox = ["checkbox", "radio"].includes(input.type);
    if (input.name && (!isBox || "checked" in input))
      values[input.name] = [...(values[input.name] ?? []), input.value ?? (isBox ? "on" : "")];
  }
  return values;
}

function toPage(response, body) {
  const inputs = [...body.matchAll(/<input [^>]*>/g)].map(([tag]) => attributesOf(tag));
  const named = (name) => inputs.filter((input) => input.name === name);
  return {
    status: response.statusCode,
    headers: response.headers,
    location: response.headers.location,
    body,
    /** What a person would read. */
    text: decodeEntities(
      body.replace(/<(script|style).*?<\/\1>|<!-- -->/gs, "").replace(/<[^>]+>/g, " "),
    ).replace(/\s+/g, " "),
    json: () => JSON.parse(body),
    /** The hidden fields that a browser would send along. */
    hidden: () =>
      Object.fromEntries(
        inputs.filter(({ type }) => type === "hidden").map(({ name, value }) => [name, value]),
      ),
    /** All that a browser would send from a page with one form. */
    form: () => valuesOf(inputs, body),
    /** What the button with this label adds to that. */
    button(label) {
      const buttons = [...body.replaceAll("<!-- -->", "").matchAll(/<button ([^>]*)>([^<]*)/g)];
      const { name, value } = attributesOf(buttons.find(([, , text]) => text === label)[1]);
      return { [name]: value };
    },
    field: (name) => named(name)[0]?.value,
    /** The value of each input with this name, in the order of the page's forms. */
    fields: (name) => named(name).map((input) => input.value),
    ticked: (name) =>
      named(name)
        .filter((input) => "checked" in input)
        .map((input) => input.value),
  };
}

const pairsOf = (fields) =>
  Object.entries(fields).flatMap(([name, value]) =>
    [value ?? []].flat().map((each) => [name, each]),
  );

/** A browser with no scripts: it keeps cookies, sends an Origin, and follows no redirect unasked. */
export class Client {
  cookies = new Map();

  constructor(url, { address = nextAddress(), headers = {} } = {}) {
    Object.assign(this, { url, address, headers });
  }

  keepCookies(lines) {
    for (const line of lines) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
  }

  /** The same browser as it is now, whose answers' cookies do not reach this one. */
  slowTab() {
    return Object.assign(new Client(this.url, this), { cookies: new Map(this.cookies) });
  }

  send(method, path, { body, headers = {} } = {}) {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
    const all = Object.entries({ cookie, ...this.headers, ...headers }).filter(
      ([, value]) => value,
    );
    const options = {
      method,
      path,
      headers: Object.fromEntries(all),
      localAddress: this.address,
      agent: false,
    };
    return new Promise((resolve, reject) => {
      const onResponse = (response) => {
        this.keepCookies(response.headers["set-cookie"] ?? []);
        readText(response).then((text) => resolve(toPage(response, text)), reject);
      };
      request(this.url, options, onResponse).on("error", reject).end(body);
    });
  }

  get(path, headers) {
    return this.send("GET", path, { headers });
  }

  post(path, fields = {}, headers = {}) {
    const pairs = pairsOf(fields);
    return this.send("POST", path, {
      body: new URLSearchParams(pairs).toString(),
      headers: {
        origin: this.url,
        "content-type": "application/x-www-form-urlencoded",
        ...headers,
      },
    });
  }

  /** Posts as a script would: JSON in, and JSON out. A string is sent as it is. */
  postJson(path, body, headers = {}) {
    const json = { "content-type": "application/json", accept: "application/json" };
    return this.send("POST", path, {
      body: typeof body === "string" ? body : JSON.stringify(body),
      headers: { origin: this.url, ...json, ...headers },
    });
  }

  async upload(path, file, fields = {}, { field = "file", name = "staff.csv", type } = {}) {
    const form = new FormData();
    for (const each of Array.isArray(file) ? file : [file])
      form.append(field, each instanceof File ? each : new File([each], name, { type }));
    for (const [name, value] of pairsOf(fields)) form.append(name, value);
    const encoded = new Response(form);
    const headers = { origin: this.url, "content-type": encoded.headers.get("content-type") };
    return this.send("POST", path, { body: Buffer.from(await encoded.arrayBuffer()), headers });
  }

  /** Posts these fields with the `seen` that the page's form has just now. */
  async edit(path, fields) {
    return this.post(path, { seen: (await this.get(path)).field("seen"), ...fields });
  }

  /** The same, and returns the page that it leads to. */
  async submitEdit(path, fields) {
    const answer = await this.edit(path, fields);
    return answer.location ? this.get(answer.location) : answer;
  }

  /** Posts, and returns the page that it leads to. */
  async submit(path, fields) {
    const answer = await this.post(path, fields);
    return answer.location ? this.get(answer.location) : answer;
  }

  signIn(email, password = PASSWORD, headers = {}) {
    return this.post("/login", { email, password }, headers);
  }

  async isSignedIn() {
    return (await this.get("/auth/check")).status === 200;
  }
}
