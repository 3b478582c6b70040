import { h } from "./dom.js";
import { compact, level, money } from "./format.js";

/** The styles have this many shades to each side of zero. */
const SHADES = 5;

/**
 * The risk on a grid over two factors, as a table, so that it can be read without its colours.
 * @param {Ladder} ladder @param {string} currency
 */
export function heatMap(ladder, currency) {
  const { factor, secondLevels, risk } = ladder;
  const second = ladder.secondFactor ?? "";
  const largest = Math.max(...risk.map(Math.abs)) || 1;
  const here = [ladder.levels.length >> 1, secondLevels.length >> 1];
  const cell = (/** @type {number} */ column, /** @type {number} */ row) => {
    const amount = risk[column * secondLevels.length + row];
    return h(
      "td",
      {
        class: [amount < 0 ? "gain" : "loss", column === here[0] && row === here[1] ? "here" : ""].join(" "),
        "data-shade": Math.round((SHADES * Math.abs(amount)) / largest),
        title: `${factor} ${level(ladder.levels[column])}, ${second} ${level(secondLevels[row])}: ${money(amount)}`,
      },
      compact(Number(amount.toPrecision(3))),
    );
  };
  const label = (/** @type {number} */ rung, /** @type {string} */ scope) =>
    h("th", { scope }, level(Number(rung.toPrecision(4))));
  const rows = secondLevels.map((rung, row) =>
    h(
      "tr",
      {},
      label(rung, "row"),
      ladder.levels.map((_, column) => cell(column, row)),
    ),
  );
  const heads = ladder.levels.map((rung) => label(rung, "col"));
  return h(
    "div",
    { class: "heat-map" },
    h("h3", {}, `Risk if ${factor} (across) and ${second} (up) moved now from the outlined levels, ${currency}`),
    h("table", {}, h("thead", {}, h("tr", {}, h("td"), heads)), h("tbody", {}, rows.reverse())),
  );
}
