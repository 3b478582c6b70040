import { exact, instant, level, money, withUnit } from "./format.js";
import { heatMap } from "./heat-map.js";
import { swing, table } from "./widgets.js";

/** @import { Plot } from "./charts.js" */

/** @param {Ladder} ladder @param {string} currency @returns {Plot} */
function ladderPlot(ladder, currency) {
  const lines = [
    { label: "Risk", colour: "accent", values: ladder.risk },
    { label: "Charge", colour: "second", values: ladder.risk.map((risk, rung) => risk + ladder.value[rung]) },
  ];
  return {
    title: `Risk if ${ladder.factor} moved now, ${currency}`,
    x: { label: ladder.factor, values: ladder.levels, format: level, mark: ladder.level },
    lines,
    format: money,
  };
}

/** Bins differ in width, so their probabilities are drawn as densities. @param {Distribution} law @returns {Plot} */
function distributionPlot({ factor, date, edges, pricing, worstCase }) {
  const density = (/** @type {number[]} */ masses) =>
    masses.map((mass, bin) => (100 * mass) / (edges[bin + 1] - edges[bin]));
  return {
    title: `${factor} on ${instant(date).slice(0, 10)}, % probability per unit`,
    x: { label: factor, values: pricing.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2), format: level },
    lines: [
      { label: "Pricing", colour: "accent", values: density(pricing), filled: true },
      { label: "Worst case", colour: "warning", values: density(worstCase), filled: true },
    ],
    format: (value) => exact(Number(value.toPrecision(3))),
  };
}

/** @param {Ladders} ladders */
export function ladderPlots({ ladders, distributions, currency }) {
  const single = ladders.filter((ladder) => !ladder.secondFactor);
  return [...single.map((ladder) => ladderPlot(ladder, currency)), ...distributions.map(distributionPlot)];
}

/** @param {Ladders} ladders  */
export function heatMaps({ ladders, currency }) {
  return ladders.filter((ladder) => ladder.secondFactor).map((ladder) => heatMap(ladder, currency));
}

/** @param {Ladders | null} ladders */
export function maturityTable(ladders) {
  const buckets = ladders?.maturities ?? [];
  const all = buckets.map((bucket) => bucket.allocation);
  return table(
    buckets,
    [
      { title: "Due", cell: (row) => row.bucket },
      { title: withUnit("Allocation"), kind: "number", cell: (row) => money(row.allocation) },
      { title: "", cell: (row) => swing(row.allocation, all) },
      { title: "Charge", kind: "number", cell: (row) => money(row.allocation + row.value) },
    ],
    "No cash flow is outstanding.",
    () => ladders?.stale && "stale",
  );
}
