export default { access: { "/ledger/:id": "staff" } };
