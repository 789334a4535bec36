import { route } from "@react-router/dev/routes";

export default [route("ledger/:id", "modules/ledger/entry.tsx")];
