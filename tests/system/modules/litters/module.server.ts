import { z } from "zod";
import { seenField, startingValues } from "~/ui";
import { refuseIfStale } from "~/ui.server";
import { litter } from "./litter";

const puppy = z.object({
  name: z.string().max(100),
  kilos: z.number().optional(),
  born: z.date().optional(),
  vaccines: z.array(z.enum(["parvo", "rabies"])),
  nicknames: z.array(z.string()),
});
const stored = {
  address: { street: "1 Mill Lane" },
  puppies: [{ name: "Ace", vaccines: ["parvo"], nicknames: ["A"] }],
};

// A form with every kind of nesting, for the fuzzer.
Object.assign(litter, {
  schema: z.object({
    address: z.object({ street: z.string() }),
    puppies: z.array(puppy),
    seen: seenField,
  }),
  defaults: startingValues(stored, ["address", "puppies"]),
  save: (values) => refuseIfStale({ ...stored, puppies: [] }, values),
});

export default { access: { "/test-litter": "staff" } };
