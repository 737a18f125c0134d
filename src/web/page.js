// Takes a file, keeps the answer in step with the form, and hands it on.
import { Chart, highest } from "./chart.js";
import { curlCommand } from "./command.js";
import * as controls from "./controls.js";
import { byId, confirmed, find, make } from "./dom.js";
import * as report from "./report.js";
import { Problem, post } from "./service.js";

/**
 * @typedef {import("./service.js").Query} Query
 * @typedef {{trace: import("./service.js").Trace, peak: number, chart: Chart, body: Blob, query: Query}} Reading
 * @typedef {{file: File, isRequest: boolean, reading?: Reading}} Source
 */

const BACKTEST_DELAY_MS = 300;
const ANY_FLEET = { max_servers: "1000000000", power_up_cost: "0", on_overload: "saturate" };

/** @type {Source | null} */
let source = null;
/** @type {Chart | null} */
let chart = null;
let changes = 0;
let solving = false;

/** @returns {Query} */
function chosenQuery() {
  const { algorithm, ...rest } = controls.parametersOf("solving");
  return { ...controls.parametersOf("reading"), ...rest, ...(algorithm === "approx" && { algorithm }) };
}

/**
 * Has the service read the file. Later calls send the load alone, which is far quicker to parse.
 * @param {Source} from
 * @returns {Promise<Reading>}
 */
async function read(from) {
  const options = controls.parametersOf("reading");
  const reply = await post("schedule", { ...options, ...ANY_FLEET, include_load: "true" }, from.file);
  /** @type {import("./service.js").Trace} */
  const trace = await reply.json();
  const { load, start, step_seconds } = trace;

  trace.warnings = trace.warnings.filter(({ code }) => code !== "saturated" && code !== "no_guarantee");
  const shown = { trace, peak: highest(load), chart: new Chart(trace) };
  if (from.isRequest) return { ...shown, body: from.file, query: options };
  const body = new Blob([JSON.stringify({ load, start, step_seconds })]);
  return { ...shown, body, query: {} };
}

/**
 * @param {Reading} reading
 * @param {Query} query
 */
function backtestOnceStill({ body }, query) {
  const change = changes;
  setTimeout(async () => {
    if (change !== changes) return;
    const reply = post("backtest", { ...query, algorithm: "exact" }, body);
    const backtest = await reply.then((ok) => ok.json()).catch((error) => error);
    if (change === changes) report.showBacktest(backtest);
  }, BACKTEST_DELAY_MS);
}

/** @param {Source} from */
async function solve(from) {
  const reading = (from.reading ??= await read(from));
  if (from !== source) return;
  controls.suggestFleet(reading.peak);

  const query = { ...reading.query, ...controls.parametersOf("solving") };
  const command = curlCommand(from.file.name, chosenQuery());
  const algorithms = query.algorithm === "both" ? ["exact", "approx"] : [query.algorithm];
  /** @type {import("./service.js").Schedule[]} */
  const schedules = await Promise.all(
    algorithms.map(async (algorithm) => (await post("schedule", { ...query, algorithm }, reading.body)).json()),
  );
  if (from !== source) return;

  byId("main").classList.remove("unsolved");
  byId("command").textContent = command;
  report.showProblem(null);
  report.showSource(from.file.name, reading.trace);
  report.showCost(schedules);
  report.showWarnings([reading.trace, ...schedules].flatMap((reply) => reply.warnings));
  if (chart !== reading.chart) chart?.destroy();
  chart = reading.chart;
  chart.show(schedules, Number(query.server_capacity ?? 1));
  backtestOnceStill(reading, query);
}

/** @param {unknown} error */
function showFailure(error) {
  const field = (error instanceof Problem && error.field) || "";
  controls.reveal(field);
  report.showProblem(error instanceof Error ? error : new Error(String(error)), (choice) => {
    controls.fill({ [field]: choice });
    update("reading");
  });
}

/**
 * One request at a time: changes made meanwhile are solved together as soon as it ends.
 * @param {"reading" | "solving"} part
 */
async function update(part) {
  changes++;
  if (source && part === "reading") source = { ...source, reading: undefined };
  if (solving) return;
  solving = true;
  for (let solved = -1; source && solved !== changes; ) {
    solved = changes;
    await solve(source).catch(showFailure);
  }
  solving = false;
}

/**
 * The parameters of a file that is a whole JSON request, or null.
 * @param {File} file
 */
async function requestIn(file) {
  if (!(await file.slice(0, 64).text()).trimStart().startsWith("{")) return null;
  try {
    const { load, ...parameters } = JSON.parse(await file.text());
    return load ? { server_capacity: 1, max_utilization: 1, max_servers: 1000, ...parameters } : null;
  } catch {
    return null; // the service will say what is wrong with it
  }
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  const request = await requestIn(file);
  controls.reset(request);
  source = { file, isRequest: Boolean(request) };
  byId("main").className = "unsolved";
  byId("policies").replaceChildren();
  report.showProblem(null);
  report.showSource(file.name);
  await update("reading");
}

/** @param {string} text */
const openText = (text) => open(new File([text.endsWith("\n") ? text : `${text}\n`], "pasted.txt"));

async function download() {
  if (!source) return;
  const reply = await post("schedule", { ...chosenQuery(), format: "csv" }, source.file);
  const href = URL.createObjectURL(await reply.blob());
  Object.assign(make("a"), { href, download: "schedule.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function copyCommand() {
  getSelection()?.selectAllChildren(byId("command"));
  // The clipboard API is missing on plain HTTP beyond localhost.
  if (navigator.clipboard) await navigator.clipboard.writeText(byId("command").textContent ?? "");
  else document.execCommand("copy");
  byId("copy").textContent = "Copied";
  setTimeout(() => (byId("copy").textContent = "Copy command"), 1500);
}

const picker = find("#file", HTMLInputElement);
const actions = {
  choose: async () => picker.click(),
  paste: async () => (await confirmed("paste-dialog")) && openText(find("#pasted", HTMLTextAreaElement).value),
  example: async () => open(new File([await (await fetch("week.csv")).blob()], "week.csv")),
  download,
  copy: copyCommand,
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("click", () => action().catch(showFailure));
}

controls.onChange(update);
picker.addEventListener("change", () => {
  open(picker.files?.[0]);
  picker.value = ""; // so that the same file can be chosen again
});
byId("plot").addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  chart?.move(Number(target.dataset.zoom ?? 1), Number(target.dataset.pan ?? 0));
});
document.addEventListener("paste", ({ target, clipboardData }) => {
  if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) return;
  const text = clipboardData?.getData("text");
  if (text) openText(text);
  else open(clipboardData?.files[0]);
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") open(event.dataTransfer?.files[0]);
  });
}
