// What to reserve and which types to run, as stacked areas.
import { Timeline } from "./chart.js";
import { withLabels } from "./controls.js";
import { byId, showLegend } from "./dom.js";
import { formatNumber, formatShare } from "./format.js";

/**
 * @typedef {{start?: string, step_seconds: number, cost: {per_month: number},
 *   warnings: import("./service.js").Warning[]}} Solved
 * @typedef {Solved & {servers: number[], committed_servers: number, commitment: {utilization: number | null,
 *   saving: number | null, alternatives: {committed_servers: number, cost_per_month: number}[]}}} Committed
 * @typedef {Solved & {types: {name: string, server_capacity: number, servers: number[]}[], gap: number,
 *   baselines: {best_single_type: {name: string, cost_per_month: number} | null}}} Mix
 * @typedef {{verdict: string, layers: import("./chart.js").Series[]}} Picture the lowest layer first
 */

const COLOURS = ["live", "today", "load", "violet", "rose", "olive"];

/** @type {Map<string, Timeline>} */
const timelines = new Map();

/**
 * @param {Committed} reply
 * @returns {Picture}
 */
export function pictureOfCommitment({ servers, committed_servers: count, commitment, cost, warnings }) {
  const others = commitment.alternatives.filter((other) => other.committed_servers !== count);
  const sentences = [
    `With ${count} reserved, the best schedule costs ${formatNumber(cost.per_month)} a month.`,
    count > 0 && `They are needed ${formatShare(commitment.utilization ?? 0)} of the time.`,
    (commitment.saving ?? 0) > 0 && `That saves ${formatShare(commitment.saving ?? 0)}.`,
    `Other numbers: ${others.map((o) => `${o.committed_servers} at ${formatNumber(o.cost_per_month)}`).join("; ")}.`,
    ...warnings.filter(({ code }) => code === "short_history").map(({ detail }) => withLabels(detail)),
  ];
  const layers = [
    { label: "Reserved", colour: "live", values: servers.map((n) => Math.min(n, count)) },
    { label: "On demand", colour: "today", values: servers.map((n) => Math.max(n - count, 0)) },
  ];
  return { verdict: sentences.filter(Boolean).join(" "), layers };
}

/**
 * @param {Mix} reply
 * @returns {Picture}
 */
export function pictureOfMix({ types, cost, gap, baselines: { best_single_type: single } }) {
  const sentences = [
    `This mix costs ${formatNumber(cost.per_month)} a month,`,
    gap > 0 ? `which is within ${formatShare(gap)} of the least possible.` : "which is the least possible.",
    single && `The best single type, ${single.name}, costs ${formatNumber(single.cost_per_month)}.`,
  ];
  const used = types.filter(({ servers }, index) => index === 0 || servers.some(Boolean));
  const layers = used.map(({ name, servers, server_capacity }, index) => {
    return { label: name, colour: COLOURS[index % COLOURS.length], values: servers, scale: server_capacity };
  });
  return { verdict: sentences.filter(Boolean).join(" "), layers };
}

/**
 * @template {Solved} Reply
 * @param {string} id of the section
 * @param {Reply | Error | null} reply null hides the section
 * @param {(reply: Reply) => Picture} pictureOf
 */
export function showStack(id, reply, pictureOf) {
  timelines.get(id)?.destroy();
  byId(id).hidden = !reply;
  byId(`${id}-chart`).hidden = reply instanceof Error;
  showLegend(`${id}-legend`, []);
  if (reply instanceof Error) byId(`${id}-verdict`).textContent = withLabels(reply.message);
  if (!reply || reply instanceof Error) return;

  const { verdict, layers } = pictureOf(reply);
  const timeline = new Timeline({ ...reply, steps: layers[0].values.length });
  timelines.set(id, timeline);
  byId(`${id}-verdict`).textContent = verdict;
  showLegend(`${id}-legend`, layers);
  timeline.show(`${id}-chart`, layers.map((layer) => ({ ...layer, filled: true, stacked: true })).reverse());
}
