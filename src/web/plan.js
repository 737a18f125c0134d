// The timetable for the week after the trace.
import { Timeline } from "./chart.js";
import { withLabels } from "./controls.js";
import { byId, make, save, showLegend } from "./dom.js";
import { askForEvent, showUnusualDays } from "./events.js";
import { formatNumber, formatShare } from "./format.js";
import { Problem } from "./service.js";

/**
 * @typedef {{unserved_load: number, cost_per_month: number}} Figures
 * @typedef {object} Plan
 * @property {string} timezone
 * @property {{days: string[], time: string, servers: number}[]} timetable
 * @property {string} start
 * @property {number} step_seconds
 * @property {number[]} servers
 * @property {{low: number[], mean: number[], high: number[]}} expected_load
 * @property {{days: number, unserved_load: number, cost_per_month: number,
 *   fixed_servers: number, saving: number | null, with_hpa?: Figures, hpa_alone?: Figures} | null} check
 * @property {{start: string, end: string, servers: number}[]} [exceptions]
 * @property {import("./events.js").KnownEvent[]} unusual_days
 * @property {import("./events.js").ReadEvent[]} [events]
 * @property {import("./service.js").Warning[]} warnings
 */

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const ABOUT_PLANS = [
  "no_shape", "short_history", "unserved", "recent_fall", "event_left_out", "overloaded", "timetable_adds_nothing",
];

/** @type {Timeline | null} */
let timeline = null;

/** @param {Plan} plan */
function verdictOn({ check, warnings }) {
  const notes = warnings.filter(({ code }) => ABOUT_PLANS.includes(code)).map(({ detail }) => withLabels(detail));
  if (!check) return notes.join("\n");
  const saving = check.saving ?? 0;
  const record =
    `On the last ${check.days} days, unseen, plans made this way cost ${formatNumber(check.cost_per_month)} a month ` +
    `and dropped ${formatShare(check.unserved_load)} of the load. That is ${formatShare(Math.abs(saving))} ` +
    `${saving < 0 ? "more" : "less"} than the ${check.fixed_servers} fixed servers that would drop no more.`;
  /** @param {Figures} figures */
  const costs = (figures) =>
    `${formatNumber(figures.cost_per_month)} and dropped ${formatShare(figures.unserved_load)}`;
  const underHpa = check.with_hpa && check.hpa_alone
    ? [`With your HPA on top they cost ${costs(check.with_hpa)}. The HPA alone cost ${costs(check.hpa_alone)}.`]
    : [];
  return [record, ...underHpa, ...notes].join("\n");
}

/**
 * Like "2026-05-08 07:30", as the Swedish write it.
 * @param {number} time
 * @param {string} timeZone
 */
const localTime = (time, timeZone) => new Date(time).toLocaleString("sv", { timeZone }).slice(0, 16);

/** @param {Plan} plan */
function showTimetable({ timetable, timezone, exceptions = [] }) {
  const daily = timetable.every(({ days }) => days.length === DAYS.length);
  const rows = (daily ? DAYS.slice(0, 1) : DAYS).map((day) => {
    const changes = timetable.filter(({ days }) => days.includes(day)).sort((a, b) => a.time.localeCompare(b.time));
    const text = changes.map(({ time, servers }) => `${time}\u00a0\u2192\u00a0${servers}`).join(", ");
    return make("tr", make("th", daily ? "daily" : day), make("td", text || "no change"));
  });
  for (const { start, end, servers } of exceptions) {
    const [from, until] = [start, end].map((time) => localTime(Date.parse(time), timezone));
    rows.push(make("tr", make("th", from.slice(0, 10)),
      make("td", `${from.slice(11)} \u2192 ${servers}, until ${until}`)));
  }
  const heading = make("tr", make("th", "Day"), make("th", `Time in ${timezone}, and servers`));
  byId("timetable").replaceChildren(heading, ...rows);
}

/**
 * @param {Plan} plan
 * @param {number} capacity
 */
function showChart(plan, capacity) {
  const { low, mean, high } = plan.expected_load;
  const scale = 1 / capacity;
  const series = [
    { label: "Likely highest", colour: "load", values: high, scale, filled: true },
    { label: "Likely lowest", colour: "load", values: low, scale, filled: true },
    { label: "Expected load, in servers", colour: "today", values: mean, scale },
    { label: "Timetable", colour: "live", values: plan.servers },
  ];
  timeline?.destroy();
  timeline = new Timeline({ ...plan, steps: plan.servers.length });
  timeline.events = plan.events ?? [];
  timeline.onClick = (time) => askForEvent(localTime(time, plan.timezone).slice(0, 10));
  timeline.show("plan-chart", series);
  showLegend("plan-legend", [{ label: "Expected range", colour: "load" }, ...series.slice(2)]);
}

/**
 * A trace that cannot be planned from, such as one with no dates, is no failure of the page.
 * @param {(extra: import("./service.js").Query) => Promise<Response>} ask
 * @param {number} capacity
 * @param {() => boolean} isCurrent
 * @param {(error: unknown) => void} fail
 */
export async function showPlan(ask, capacity, isCurrent, fail) {
  /** @type {Plan | Problem} */
  const plan = await ask({ include_load: "true" }).then(
    (reply) => reply.json(),
    (problem) => problem,
  );
  if (!isCurrent()) return;
  byId("plan").hidden = false;
  byId("plan-body").hidden = plan instanceof Problem;
  byId("plan-legend").replaceChildren();
  byId("plan-verdict").textContent = plan instanceof Problem ? withLabels(plan.message) : verdictOn(plan);
  if (plan instanceof Problem) return;
  showChart(plan, capacity);
  showTimetable(plan);
  showUnusualDays(plan.unusual_days);
  byId("plan-downloads").onclick = ({ target }) => {
    const format = target instanceof HTMLButtonElement && target.dataset.format;
    const name = format === "csv" ? "plan.csv" : `plan-${format}.json`;
    if (format) ask({ format }).then((reply) => save(reply, name)).catch(fail);
  };
}
