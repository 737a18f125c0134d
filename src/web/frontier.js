// Cost against risk: a line for each policy that can be tuned, and a point for today's setting.
import { byId, showLegend } from "./dom.js";
import { costOf, formatNumber, formatShare } from "./format.js";

/** @typedef {import("./service.js").Outcome} Outcome */

const HEIGHT = 260;
const MARGIN = { left: 60, right: 24, top: 12, bottom: 44 };
const LINES = [
  { policy: "adaptive", label: "rightsize", colour: "live" },
  { policy: "hpa_tuned", label: "Best HPA", colour: "tuned" },
  { policy: "static_tuned", label: "Best fixed fleet", colour: "load" },
];

/** The axis is logarithmic, so anything safer than this is drawn at its left edge. */
const SAFEST = 1e-5;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(string | Node)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Round values that span the costs.
 * @param {number[]} costs
 */
function costTicks(costs) {
  const [low, high] = [Math.min(...costs), Math.max(...costs)];
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const stride = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / stride);
  return Array.from({ length: Math.max(Math.ceil(high / stride) - first, 1) + 1 }, (_, i) => (first + i) * stride);
}

/**
 * @param {Record<string, Outcome[]>} frontier
 * @param {{label: string, outcome: Outcome}} today
 */
export function showFrontier(frontier, today) {
  onresize = () => showFrontier(frontier, today); // or its text would shrink when a phone is turned
  const lines = [
    ...LINES.map((line) => ({ ...line, points: frontier[line.policy] })),
    { label: today.label, colour: "today", points: [today.outcome] },
  ];
  const points = lines.flatMap((line) => line.points);
  const width = Math.max(byId("frontier").clientWidth, 280);
  const ticks = costTicks(points.map(costOf));
  const decades = Math.ceil(Math.log10(Math.max(0.01, ...points.map((point) => point.unserved_load)) / SAFEST));
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];

  /** @param {number} share */
  const x = (share) => MARGIN.left + ((right - MARGIN.left) * Math.log10(Math.max(share / SAFEST, 1))) / decades;
  /** @param {number} cost */
  const y = (cost) => bottom - ((bottom - MARGIN.top) * (cost - ticks[0])) / (ticks[ticks.length - 1] - ticks[0]);

  const costAxis = ticks.flatMap((cost) => [
    shape("line", { x1: MARGIN.left, x2: right, y1: y(cost), y2: y(cost) }),
    shape("text", { x: MARGIN.left - 8, y: y(cost) + 4, "text-anchor": "end" }, formatNumber(cost)),
  ]);
  const riskAxis = Array.from({ length: decades + 1 }, (_, decade) => {
    const share = SAFEST * 10 ** decade;
    const text = (decade === 0 ? "≤ " : "") + formatShare(share);
    return shape("text", { x: x(share), y: bottom + 18, "text-anchor": "middle" }, text);
  });
  const drawn = lines.map(({ label, colour, points: own }) => {
    const path = own.map((point) => `${x(point.unserved_load)},${y(costOf(point))}`).join(" ");
    const dots = own.map((point) => {
      const title = `${label}: ${formatNumber(costOf(point))}, dropping ${formatShare(point.unserved_load)}`;
      const place = { cx: x(point.unserved_load), cy: y(costOf(point)), r: colour === "today" ? 6 : 3.5 };
      return shape("circle", place, shape("title", {}, title));
    });
    return shape("g", { style: `color: var(--${colour})` }, shape("polyline", { points: path }), ...dots);
  });
  const caption = shape("text", { x: width / 2, y: HEIGHT - 4, "text-anchor": "middle" }, "Load dropped");
  const frame = { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": "Cost against dropped load" };

  showLegend("frontier-legend", lines);
  byId("frontier").replaceChildren(shape("svg", frame, ...costAxis, ...riskAxis, caption, ...drawn));
}
