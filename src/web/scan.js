// The page for a scan of the cluster: a table of workloads, and one of them in detail.
import { Timeline } from "./chart.js";
import { byId, find, make, showLegend } from "./dom.js";
import { asSentence, formatNumber } from "./format.js";
import { call } from "./service.js";

/**
 * @typedef {{namespace: string, kind: string, name: string, server_capacity: number, change: string,
 *   today: {mean_servers: number, cost_per_month: number}, saving_per_month: number, pool_saving_per_month: number,
 *   advice?: {hpa: {yaml?: string}}, warnings: import("./service.js").Warning[]}} Workload
 * @typedef {{start: string, step_seconds: number, load: number[], servers: number[]}} Chart
 * @typedef {{end: string, total: {cost_per_month: number, saving_per_month: number}, workloads: Workload[],
 *   skipped: {namespace: string, name: string, detail: string}[], failed: {namespace: string, detail: string}[],
 *   assumptions: string[]}} Scan
 */

const RETRY_MS = 2000;

/** @type {Record<string, (workload: Workload) => string | number>} */
const COLUMNS = {
  Workload: ({ namespace, name }) => `${namespace}/${name}`,
  Pods: ({ today }) => Math.round(10 * today.mean_servers) / 10,
  "A month": ({ today }) => Math.round(today.cost_per_month),
  Saving: (workload) => Math.round(workload.saving_per_month),
  "A pool adds": (workload) => Math.round(workload.pool_saving_per_month),
  Change: ({ change }) => change,
  Warnings: ({ warnings }) => warnings.map(({ code }) => code.replaceAll("_", " ")).join(", "),
};

const view = { workloads: /** @type {Workload[]} */ ([]), column: "Saving", direction: -1 };
const filter = find("#filter", HTMLInputElement);

/** @type {Timeline | undefined} */
let timeline;

/**
 * @param {string} id
 * @param {string[]} lines
 */
const showList = (id, lines) => byId(id).replaceChildren(...lines.map((line) => make("li", line)));

/** @param {Error} error */
function showFailure(error) {
  byId("verdict").textContent = asSentence(error.message);
}

/** @param {Workload} workload */
async function open({ namespace, kind, name }) {
  /** @type {Workload & {chart: Chart}} */
  const workload = await (await call("scan/workload", { namespace, kind, name })).json();
  const { chart } = workload;
  const series = [
    { label: "Load, in pods", colour: "load", values: chart.load, scale: 1 / workload.server_capacity, filled: true },
    { label: "Pods that ran", colour: "today", values: chart.servers },
  ];
  byId("workload").hidden = false;
  byId("workload-name").textContent = `${kind} ${namespace}/${name}`;
  byId("patch").textContent = workload.advice?.hpa.yaml ?? asSentence(workload.change);
  showList("notes", workload.warnings.map(({ detail }) => asSentence(detail)));
  showLegend("legend", series);
  timeline?.charts.get("chart")?.graph?.destroy();
  timeline = new Timeline({ ...chart, steps: chart.load.length });
  timeline.show("chart", series);
  byId("workload").scrollIntoView({ block: "nearest" });
}

/** @param {string | number} value */
function cellOf(value) {
  const cell = make("td", typeof value === "number" ? formatNumber(value) : value);
  cell.classList.toggle("number", typeof value === "number");
  return cell;
}

/** @param {Workload} workload */
function rowOf(workload) {
  const [name, ...others] = Object.values(COLUMNS).map((valueOf) => valueOf(workload));
  const row = make("tr", make("td", make("button", String(name))), ...others.map(cellOf));
  row.addEventListener("click", () => open(workload).catch(showFailure));
  return row;
}

/** @param {string} column */
function headingOf(column) {
  const heading = make("th", make("button", column));
  heading.classList.toggle("number", typeof (view.workloads[0] && COLUMNS[column](view.workloads[0])) === "number");
  heading.addEventListener("click", () => {
    view.direction = column === view.column ? -view.direction : heading.classList.contains("number") ? -1 : 1;
    view.column = column;
    showRows();
  });
  return heading;
}

function showRows() {
  const valueOf = COLUMNS[view.column];
  const wanted = filter.value.toLowerCase();
  const shown = view.workloads
    .filter((workload) => Object.values(COLUMNS).some((of) => String(of(workload)).toLowerCase().includes(wanted)))
    .sort((a, b) => view.direction * (Number(valueOf(a) > valueOf(b)) - Number(valueOf(a) < valueOf(b))));
  byId("rows").replaceChildren(...shown.map(rowOf));
  for (const heading of byId("headings").children) {
    const order = view.direction > 0 ? "ascending" : "descending";
    heading.setAttribute("aria-sort", heading.textContent === view.column ? order : "none");
  }
}

/** @param {Scan} scan */
function showScan({ end, total, workloads, skipped, failed, assumptions }) {
  const [saving, cost] = [total.saving_per_month, total.cost_per_month].map((money) => formatNumber(Math.round(money)));
  view.workloads = workloads;
  byId("verdict").textContent = `These changes would save ${saving} of ${cost} a month, as of ${end.slice(0, 10)}.`;
  byId("headings").replaceChildren(...Object.keys(COLUMNS).map(headingOf));
  showRows();
  showList("skipped", [
    ...failed.map(({ namespace, detail }) => `All of ${namespace}: ${detail}`),
    ...skipped.map(({ namespace, name, detail }) => `${namespace}/${name}: ${detail}`),
  ]);
  showList("assumptions", assumptions);
}

async function load() {
  try {
    showScan(await (await call("scan", {})).json());
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    showFailure(error);
    if (error.message.includes("try again")) setTimeout(load, RETRY_MS);
  }
}

filter.addEventListener("input", showRows);
load();
