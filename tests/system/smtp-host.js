// An SMTP server for a test's own network: node smtp-host.js ADDRESS PORT [FOLDER_OF_CERTIFICATE]

import { readFileSync } from "node:fs";
import { SMTPServer } from "smtp-server";

const [address, port, folder] = process.argv.slice(2);
const tls = folder
  ? { cert: readFileSync(`${folder}/cert.pem`), key: readFileSync(`${folder}/key.pem`) }
  : { disabledCommands: ["STARTTLS"] };

new SMTPServer({
  ...tls,
  authOptional: true,
  disableReverseLookup: true,
  onData(stream, { secure }, done) {
    console.log(secure ? "received over TLS" : "received in the clear");
    stream.on("end", done).resume();
  },
})
  .on("error", () => {})
  .listen(port, address, () => console.log("listening"));
