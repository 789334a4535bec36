export const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export const header = (...cells) =>
  console.log(`\n| ${cells.join(" | ")} |\n${"|---".repeat(cells.length)}|`);

export const compare = (what, unit, [a, b], ratio = a / b) =>
  print(what, figure(a) + unit, figure(b) + unit, `${figure(ratio)}×`);
