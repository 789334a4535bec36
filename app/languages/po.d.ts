/** Compiled by `app/hosts/node/catalogues.ts`. */
declare module "*.po" {
  const messages: import("@lingui/core").Messages;
  export default messages;
}
